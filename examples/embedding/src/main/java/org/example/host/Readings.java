package org.example.host;

import org.ejml.data.DMatrixRMaj;

/** A service of the host application. */
public final class Readings {
  /** Returns the measured normal of a surface, which noise has taken off unit length. */
  public DMatrixRMaj normal() {
    return new DMatrixRMaj(new double[] {3, 0, 4});
  }

  /** Returns the angle, in radians, by which the sensor can turn in one step. */
  public double largestTurn() {
    return 0.5;
  }
}
