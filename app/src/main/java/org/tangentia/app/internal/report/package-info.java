/** Self-contained HTML reports. */
@NullMarked
package org.tangentia.app.internal.report;

import org.jspecify.annotations.NullMarked;
