/**
 * The interfaces that plugins implement, and what the framework hands to them.
 *
 * <p>Every plugin has a {@link Provider}, which declares each {@link Setting} and is given a {@link
 * Context}. It computes with {@link Matrices} and a {@link Backend}. Beyond these:
 *
 * <ul>
 *   <li>a {@link Manifold} has a {@link Shape}, a {@link TangentSpace} at each point, and a {@link
 *       Retraction};
 *   <li>an {@link Objective} has an {@link Evaluation} at each point;
 *   <li>a {@link DirectionRule}, a {@link LineSearch} and a {@link Solver} work with an {@link
 *       Iterate}, a {@link Line}, a {@link Trial} and the run's {@link Memory}.
 * </ul>
 *
 * <p>The other types are optional abilities, and the rarer kinds of plugin.
 *
 * <p>Points and tangent vectors are {@link org.ejml.data.DMatrixRMaj} and are treated as values: a
 * matrix that was passed or returned is never changed afterwards, so none needs copying.
 */
@NullMarked
package org.tangentia.spi;

import org.jspecify.annotations.NullMarked;
