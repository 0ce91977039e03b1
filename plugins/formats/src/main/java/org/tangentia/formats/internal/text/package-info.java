/** Reads and writes the lines, words and numbers of text files. */
@NullMarked
package org.tangentia.formats.internal.text;

import org.jspecify.annotations.NullMarked;
