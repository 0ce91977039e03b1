/** Excel workbooks. */
@NullMarked
package org.tangentia.formats.internal.excel;

import org.jspecify.annotations.NullMarked;
