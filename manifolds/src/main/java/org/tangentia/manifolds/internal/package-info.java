/**
 * What the geometries share: real and complex matrix algebra, size settings, and builders of curves
 * and geodesics. Each subpackage holds one family of manifolds with their retractions and
 * providers. A provider is named after its plugin, as {@code ObliqueProvider} is for {@code
 * oblique}.
 *
 * <p>Notation in all these packages: ∇f and ∇²f are the Euclidean gradient and Hessian, and grad f
 * and Hess f the Riemannian ones. γ(α) = Rₓ(αP) is the curve of a retraction. sym A = (A + Aᵀ)/2,
 * herm A = (A + Aᴴ)/2, sinc t = sin t / t, and ε = 2⁻⁵² is the machine epsilon.
 */
@NullMarked
package org.tangentia.manifolds.internal;

import org.jspecify.annotations.NullMarked;
