/** Contract tests that a plugin author inherits: extend one, and supply the plugin. */
@NullMarked
package org.tangentia.testkit;

import org.jspecify.annotations.NullMarked;
