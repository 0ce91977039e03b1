/** Reads configurations and checks them against the providers' declarations. */
@NullMarked
package org.tangentia.internal.config;

import org.jspecify.annotations.NullMarked;
