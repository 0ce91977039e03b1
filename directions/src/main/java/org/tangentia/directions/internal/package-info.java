/** Direction rules. */
@NullMarked
package org.tangentia.directions.internal;

import org.jspecify.annotations.NullMarked;
