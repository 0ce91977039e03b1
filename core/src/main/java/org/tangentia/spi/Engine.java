package org.tangentia.spi;

import java.util.List;

/**
 * Keeps data that outgrows one machine, and sums over it. One engine serves all solves of a
 * configuration, so it is thread-safe, and reads each source once.
 */
@FunctionalInterface
public interface Engine {
  /**
   * Returns the finite rows of a source.
   *
   * @param location a {@link Data#location}
   * @param columns a choice as for {@link Columns#choose}, or none for all
   * @throws InputException that names the source and the cause
   */
  Samples read(String location, List<String> columns);
}
