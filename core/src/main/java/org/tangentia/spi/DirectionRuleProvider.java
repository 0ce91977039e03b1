package org.tangentia.spi;

/** Provides a direction rule. */
public interface DirectionRuleProvider extends Provider<DirectionRule> {}
