package org.tangentia.spi;

import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrix;

/**
 * A matrix that is read when a plugin first asks for it, and in the way that it asks. All solves of
 * one configuration share it. Only Tangentia implements it.
 */
public interface Data {
  /** The absolute path of the file or folder, or an address such as hdfs://…, if one was given. */
  Optional<String> location();

  /**
   * Returns the finite matrix, dense or sparse, which must not be changed. A list of matrices or of
   * files, and a three-dimensional array, arrive stacked one below the other.
   *
   * @param preferences values for the keys beside {@code file} that the user left out. A {@code
   *     format} applies unless the extension belongs to other formats alone.
   */
  DMatrix matrix(Map<String, ?> preferences);
}
