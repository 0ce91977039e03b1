/** Finds providers and looks them up by name. */
@NullMarked
package org.tangentia.internal.catalog;

import org.jspecify.annotations.NullMarked;
