/**
 * Laws that plugins must obey, checked numerically. The command {@code check} and the testkit share
 * them.
 */
@NullMarked
package org.tangentia.internal.check;

import org.jspecify.annotations.NullMarked;
