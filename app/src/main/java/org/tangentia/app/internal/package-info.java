/** The command line. */
@NullMarked
package org.tangentia.app.internal;

import org.jspecify.annotations.NullMarked;
