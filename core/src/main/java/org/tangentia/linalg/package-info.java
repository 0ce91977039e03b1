/** Dense and sparse linear algebra behind one interface, on EJML's matrix types. */
@NullMarked
package org.tangentia.linalg;

import org.jspecify.annotations.NullMarked;
