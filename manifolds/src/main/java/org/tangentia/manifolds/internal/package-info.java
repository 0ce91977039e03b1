/** Manifolds and their retractions. Each is reached by name, through its nested {@code Factory}. */
@NullMarked
package org.tangentia.manifolds.internal;

import org.jspecify.annotations.NullMarked;
