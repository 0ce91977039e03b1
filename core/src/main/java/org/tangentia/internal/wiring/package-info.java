/** Turns a configuration into plugins, and runs them. */
@NullMarked
package org.tangentia.internal.wiring;

import org.jspecify.annotations.NullMarked;
