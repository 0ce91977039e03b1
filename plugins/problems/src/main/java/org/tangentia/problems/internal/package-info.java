/**
 * Ready-made objectives, in one subpackage for each subject. A configuration names an objective
 * through its provider. This package holds the evaluations and checks that several subjects share.
 */
@NullMarked
package org.tangentia.problems.internal;

import org.jspecify.annotations.NullMarked;
