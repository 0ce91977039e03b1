/** The pure-Java kernels, for a plugin that needs them whatever the configured back end. */
@NullMarked
package org.tangentia.linalg;

import org.jspecify.annotations.NullMarked;
