/** Low-rank matrix completion. */
@NullMarked
package org.tangentia.problems.internal.completion;

import org.jspecify.annotations.NullMarked;
