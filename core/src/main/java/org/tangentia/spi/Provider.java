package org.tangentia.spi;

import java.util.List;
import java.util.Map;

/**
 * A named factory of plugins. Implement one of the subinterfaces in a public class with a public
 * constructor that takes nothing, and list that class in {@code META-INF/services}.
 *
 * <p>Under Guice, fields and methods marked {@code jakarta.inject.Inject} receive the host
 * application's services before {@link #create} is first called.
 *
 * @param <T> the kind of plugin
 */
public interface Provider<T> {
  /** The name that configurations use: lower-case words joined by hyphens. */
  String name();

  /** One line that says what the plugin is. */
  String summary();

  /** The settings. Validation and {@code describe} come from this list alone. */
  default List<Setting<?>> settings() {
    return List.of();
  }

  /**
   * Creates the plugin. It is called for each solve, possibly from several threads at once, and
   * once beforehand to check the configuration, so heavy work should wait until it is needed.
   *
   * @throws InputException from {@link Settings#invalid}, for settings that do not go together
   */
  T create(Context context);

  /**
   * Values for other parts of the configuration, by full key, such as {@code manifold.type} or
   * {@code manifold.rows}. One applies where the user gave none and the plugin chosen there has
   * such a setting. Objectives are asked first, then direction rules.
   */
  default Map<String, Object> suggestions(Settings settings) {
    return Map.of();
  }

  /** Where no plugin of this kind is named or suggested, the highest positive preference runs. */
  default int preference() {
    return 0;
  }
}
