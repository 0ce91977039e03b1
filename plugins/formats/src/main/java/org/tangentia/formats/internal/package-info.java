/** Matrix Market, NumPy and delimited text files. Only the providers are public. */
@NullMarked
package org.tangentia.formats.internal;

import org.jspecify.annotations.NullMarked;
