package org.pathproof.cli;

import static org.pathproof.cli.Words.field;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.StringJoiner;
import org.pathproof.model.Text;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "tree", description = "Show the paths by which traffic reaches our prefixes.")
final class TracebackTreeCommand extends Subcommand {
  @Mixin ApiClient api;

  @Option(names = "--dot", description = "Print a graph for Graphviz.")
  boolean dot;

  @Override
  void run(PrintWriter out) throws IOException {
    if (dot && api.json) {
      throw new CommandLine.ParameterException(
          spec.commandLine(), "give either --dot or --json, not both");
    }
    api.print(
        api.get("traceback/tree"),
        out,
        dot ? tree -> printGraph(tree, out) : tree -> printText(tree, out));
  }

  private static void printText(JsonNode tree, PrintWriter out) {
    JsonNode root = tree.path("root");
    out.printf(
        "%s  (%s)%n",
        name(root), root.path("children").isEmpty() ? "no paths lately" : field(tree, "router"));
    printBranches(root, "  ", out);
    if (tree.path("truncated").asBoolean()) {
      out.println("Further paths are left out.");
    }
    for (JsonNode alert : tree.path("alerts")) {
      out.printf("Alert for %s: %s%n", field(alert, "prefix"), Words.alert(alert));
    }
  }

  private static void printBranches(JsonNode parent, String indent, PrintWriter out) {
    for (JsonNode node : parent.path("children")) {
      out.printf(
          "%s%s  %s%s%s%n",
          indent,
          name(node),
          reports(node),
          list("; from ", "AS", node.path("backLinks")),
          list("; source ", "", node.path("sources")));
      printBranches(node, indent + "  ", out);
    }
  }

  private static void printGraph(JsonNode tree, PrintWriter out) {
    String root = name(tree.path("root"));
    out.printf("digraph traceback {%n  rankdir=LR;%n  \"%s\" [shape=doublecircle];%n", root);
    printEdges(tree.path("root"), root, out);
    out.println("}");
  }

  /** An AS may be reached by several ways, so a node's id is its whole path. */
  private static void printEdges(JsonNode parent, String parentId, PrintWriter out) {
    for (JsonNode node : parent.path("children")) {
      String id = name(node) + " " + parentId;
      out.printf(
          "  \"%s\" [label=\"%s\\n%s\"%s];%n  \"%1$s\" -> \"%s\";%n",
          id,
          name(node),
          reports(node),
          node.path("messages").asLong() == 0 ? ", style=dashed" : "",
          parentId);
      printEdges(node, id, out);
    }
  }

  private static String name(JsonNode node) {
    return "AS" + node.path("asn").asLong();
  }

  private static String reports(JsonNode node) {
    long messages = node.path("messages").asLong();
    return messages == 0
        ? "no messages"
        : Words.count(messages, "message")
            + ", "
            + node.path("authenticated").asLong()
            + " authenticated";
  }

  private static String list(String lead, String each, JsonNode items) {
    StringJoiner text = new StringJoiner(", ", lead, "").setEmptyValue("");
    items.forEach(item -> text.add(each + Text.printable(item.asText())));
    return text.toString();
  }
}
