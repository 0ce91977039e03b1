package org.tangentia.spi;

import java.util.List;

/**
 * Provides a {@link DirectionRule}. It may name the search that suits it, as {@code
 * line-search.type} in its {@link #suggestions}.
 */
public abstract class DirectionRuleProvider extends Provider<DirectionRule> {
  /** Declares the plugin, as {@link Provider} describes. */
  protected DirectionRuleProvider(String name, String summary, Setting<?>... settings) {
    super(name, summary, List.of(settings));
  }
}
