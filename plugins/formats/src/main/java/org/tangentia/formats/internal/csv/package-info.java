/** Tables in delimited text, with detection of the delimiter, the decimal mark and labels. */
@NullMarked
package org.tangentia.formats.internal.csv;

import org.jspecify.annotations.NullMarked;
