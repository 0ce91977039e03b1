/** Graphs: edge lists, and the pose graphs of g2o. */
@NullMarked
package org.tangentia.formats.internal.graph;

import org.jspecify.annotations.NullMarked;
