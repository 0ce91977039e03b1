/** Assembles sparse matrices from the entries that a file lists. */
@NullMarked
package org.tangentia.formats.internal.sparse;

import org.jspecify.annotations.NullMarked;
