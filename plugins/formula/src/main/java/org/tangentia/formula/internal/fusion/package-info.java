/**
 * Loop fusion. Operations that work row by row are grouped into passes, each of which runs over
 * blocks of rows that stay in cache, on all cores. The results do not depend on the number of
 * threads.
 */
@NullMarked
package org.tangentia.formula.internal.fusion;

import org.jspecify.annotations.NullMarked;
