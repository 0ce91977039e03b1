/**
 * What all file formats share: errors that name the file, checks of size and finiteness, and the
 * settings {@code complex} and {@code variable}. The formats and their providers are in the
 * subpackages.
 */
@NullMarked
package org.tangentia.formats.internal;

import org.jspecify.annotations.NullMarked;
