/** The OpenBLAS back end, through JavaCPP's bindings. */
@NullMarked
package org.tangentia.openblas.internal;

import org.jspecify.annotations.NullMarked;
