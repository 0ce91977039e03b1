/** What a run reports, and how it is stopped. */
@NullMarked
package org.tangentia.run;

import org.jspecify.annotations.NullMarked;
