package org.tangentia.internal.config;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.tangentia.internal.catalog.Spelling;

/**
 * Reads the blocks {@code start.parts} and {@code output.parts}, whose keys are the names of parts.
 * A nested name may be quoted, dotted or written as nested blocks.
 */
public final class PartKeys {
  /** In the block of a part, these keys describe its file, whatever its own parts are called. */
  private static final Set<String> OF_A_FILE = Set.of("file", "format");

  private final ConfigNode block;
  private final List<String> names;
  private final SortedMap<String, ConfigNode> found = new TreeMap<>();

  private PartKeys(ConfigNode block, List<String> names) {
    this.block = block;
    this.names = names;
  }

  /**
   * Turns quoted names within these blocks into nested blocks, so that a later layer overrides a
   * part however each of them spells it. Returns any other node as it is.
   */
  static ConfigNode unquoted(ConfigNode node) {
    if (!node.key().matches("(start|output)\\.parts(\\..*)?")) {
      return node;
    }
    ConfigNode nested = new ConfigNode(node.key(), node.value(), Map.of(), node.origin(), false);
    for (Map.Entry<String, ConfigNode> child : node.children().entrySet()) {
      nested = nested.with(child.getKey(), child.getValue());
    }
    return new ConfigNode(node.key(), node.value(), nested.children(), node.origin(), false);
  }

  /**
   * Returns the key of each part that the block gives, by name. A key is {@link
   * ConfigNode#superseded} if a later layer gave a part that holds it.
   *
   * @param names all the names of the manifold's parts
   * @param whole the key to suggest if there are none
   */
  public static SortedMap<String, ConfigNode> read(
      ConfigNode block, List<String> names, String whole) {
    if (block.value() != null && !names.isEmpty()) {
      throw block.error("must be a block with some of the parts " + names);
    }
    if (names.isEmpty() && (block.value() != null || !given(block).isEmpty())) {
      throw block.error("is given, but a point of this manifold has no parts; use " + whole);
    }
    PartKeys keys = new PartKeys(block, names);
    given(block).values().forEach(child -> keys.visit(child, false));
    return keys.found;
  }

  private void visit(ConfigNode node, boolean superseded) {
    String name = name(node);
    boolean isPart = names.contains(name);
    if (!isPart && (node.value() != null || !hasParts(name))) {
      throw node.error("is not a part of the manifold." + Spelling.advice(name, names));
    }
    boolean isMatrix =
        isPart && (node.value() != null || node.child("file").isGiven() || !hasParts(name));
    boolean takesSettings = MatrixFiles.isFile(node) && !Scalars.isNumber(node.value());
    Map<String, ConfigNode> settings = new TreeMap<>();
    given(node)
        .forEach(
            (key, child) -> {
              boolean namesAPart =
                  !OF_A_FILE.contains(key)
                      && (names.contains(name(child)) || hasParts(name(child)));
              if (isMatrix && !namesAPart && (takesSettings || child.superseded())) {
                settings.put(key, child);
              } else {
                visit(child, superseded || child.superseded());
              }
            });
    if (isMatrix) {
      found.put(
          name, new ConfigNode(node.key(), node.value(), settings, node.origin(), superseded));
    }
  }

  private String name(ConfigNode node) {
    return node.key().substring(block.key().length() + 1);
  }

  private boolean hasParts(String name) {
    return names.stream().anyMatch(other -> other.startsWith(name + "."));
  }

  /** The children of a node, without those in which everything was taken back by {@code null}. */
  private static Map<String, ConfigNode> given(ConfigNode node) {
    Map<String, ConfigNode> children = new TreeMap<>();
    for (String key : node.children().keySet()) {
      ConfigNode child = node.child(key);
      if (child.value() != null || !given(child).isEmpty()) {
        children.put(key, child);
      }
    }
    return children;
  }
}
