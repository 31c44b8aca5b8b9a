package org.pathproof.model;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A map from prefix to value that finds the entries covering a prefix. Not thread-safe. */
public final class PrefixTrie<V> {
  private static final class Node<V> {
    final Prefix prefix;
    @Nullable V value;
    @Nullable Node<V> lower;
    @Nullable Node<V> upper;

    Node(Prefix prefix) {
      this.prefix = prefix;
    }

    @Nullable Node<V> toward(Prefix target) {
      if (target.length() == prefix.length()) {
        return null;
      }
      return target.bit(prefix.length()) ? upper : lower;
    }

    void link(Prefix target, @Nullable Node<V> child) {
      if (target.bit(prefix.length())) {
        upper = child;
      } else {
        lower = child;
      }
    }
  }

  private final Node<V> ipv4 = new Node<>(new Prefix(Family.IPV4, 0, 0, 0));
  private final Node<V> ipv6 = new Node<>(new Prefix(Family.IPV6, 0, 0, 0));

  private Node<V> root(Prefix prefix) {
    return prefix.family() == Family.IPV4 ? ipv4 : ipv6;
  }

  public void put(Prefix prefix, V value) {
    Node<V> node = root(prefix);
    while (node.prefix.length() < prefix.length()) {
      Node<V> child = node.toward(prefix);
      if (child == null || !child.prefix.contains(prefix)) {
        Node<V> fork = new Node<>(child == null ? prefix : prefix.commonWith(child.prefix));
        if (child != null) {
          fork.link(child.prefix, child);
        }
        node.link(prefix, fork);
        child = fork;
      }
      node = child;
    }
    node.value = value;
  }

  public @Nullable V get(Prefix prefix) {
    Node<V> node = root(prefix);
    while (node != null && node.prefix.length() < prefix.length()) {
      node = node.toward(prefix);
    }
    return node != null && node.prefix.equals(prefix) ? node.value : null;
  }

  public void remove(Prefix prefix) {
    remove(root(prefix), prefix);
  }

  /** Returns the node that takes the place of {@code node}. */
  private @Nullable Node<V> remove(@Nullable Node<V> node, Prefix prefix) {
    if (node == null || !node.prefix.contains(prefix)) {
      return node;
    }
    if (node.prefix.length() == prefix.length()) {
      node.value = null;
    } else {
      node.link(prefix, remove(node.toward(prefix), prefix));
    }
    if (node.value != null || (node.lower != null && node.upper != null)) {
      return node;
    }
    return node.lower != null ? node.lower : node.upper;
  }

  /** The least specific key that contains {@code prefix}, which may be the prefix itself. */
  public @Nullable Prefix shortestCovering(Prefix prefix) {
    for (Node<V> node = root(prefix);
        node != null && node.prefix.contains(prefix);
        node = node.toward(prefix)) {
      if (node.value != null) {
        return node.prefix;
      }
    }
    return null;
  }

  /** The values of all keys that contain {@code prefix}, least specific first. */
  public List<V> covering(Prefix prefix) {
    List<V> values = new ArrayList<>();
    for (Node<V> node = root(prefix);
        node != null && node.prefix.contains(prefix);
        node = node.toward(prefix)) {
      if (node.value != null) {
        values.add(node.value);
      }
    }
    return values;
  }
}
