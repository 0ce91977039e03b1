package org.tangentia.internal.config;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import org.tangentia.spi.InputException;
import org.tangentia.spi.Setting;
import org.tangentia.spi.Settings;

/** The values of one block of a configuration, checked against their declarations. Immutable. */
public final class SettingsBlock implements Settings {
  private final ConfigNode node;
  private final Map<String, Object> values;

  SettingsBlock(ConfigNode node, Map<String, Object> values) {
    this.node = node;
    this.values = Collections.unmodifiableMap(values);
  }

  /** The values by key, defaults included, in the order of their declaration. */
  public Map<String, Object> values() {
    return values;
  }

  /** Where the block was given. */
  public ConfigNode node() {
    return node;
  }

  @Override
  public <T> Optional<T> find(Setting<T> setting) {
    Object value = values.get(setting.key());
    return value == null || NestedManifold.isIn(setting)
        ? Optional.empty()
        : setting.accept(unwrapped(value));
  }

  static Object unwrapped(Object value) {
    return value instanceof EngineChoice choice ? choice.engine() : value;
  }

  @Override
  public InputException invalid(Setting<?> setting, String cause) {
    return node.child(setting.key()).error(cause);
  }
}
