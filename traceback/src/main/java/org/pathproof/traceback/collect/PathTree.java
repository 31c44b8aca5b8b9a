package org.pathproof.traceback.collect;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.pathproof.model.IpAddress;

/** The paths of the current flows, joined from our own AS outwards. */
public final class PathTree {
  static final int MOST_NODES = 5_000;
  private static final int EXAMPLES = 5;

  /** One AS, reached by one way. */
  public static final class Node {
    private final long asn;
    private final Map<Long, Node> children = new TreeMap<>();
    private final Set<IpAddress> sources = new TreeSet<>();
    private final Set<Long> backLinks = new TreeSet<>();
    private long messages;
    private long authenticated;

    private Node(long asn) {
      this.asn = asn;
    }

    public long asn() {
      return asn;
    }

    public List<Node> children() {
      return List.copyOf(children.values());
    }

    /** A few of the sources whose known path starts here. */
    public List<IpAddress> sources() {
      return List.copyOf(sources);
    }

    /** A few of the ASes from which it says it got the packets. */
    public List<Long> backLinks() {
      return List.copyOf(backLinks);
    }

    public long messages() {
      return messages;
    }

    /** How many of its messages were. */
    public long authenticated() {
      return authenticated;
    }

    private void count(Flow.Reports reports) {
      messages += reports.messages();
      authenticated += reports.authenticated() ? reports.messages() : 0;
      if (reports.previousAs() != 0 && backLinks.size() < EXAMPLES) {
        backLinks.add(reports.previousAs());
      }
    }
  }

  private final Node root;
  private int nodes = 1;
  private boolean truncated;

  PathTree(long localAs) {
    root = new Node(localAs);
  }

  void add(Flow flow) {
    Node node = root;
    List<Long> path = flow.longest();
    for (int i = path.size() - 2; i >= 0; i--) {
      if (!node.children.containsKey(path.get(i))) {
        if (nodes == MOST_NODES) {
          truncated = true;
          return;
        }
        nodes++;
      }
      node = node.children.computeIfAbsent(path.get(i), Node::new);
      Flow.Reports reports = flow.reportsOf(node.asn);
      if (reports != null) {
        node.count(reports);
      }
    }
    if (node.sources.size() < EXAMPLES) {
      node.sources.add(flow.key.source());
    }
  }

  public Node root() {
    return root;
  }

  /** Whether paths were left out for lack of room. */
  public boolean isTruncated() {
    return truncated;
  }
}
