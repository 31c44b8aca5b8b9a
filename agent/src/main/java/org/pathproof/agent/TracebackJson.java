package org.pathproof.agent;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import org.pathproof.checks.alert.Alert;
import org.pathproof.journal.json.Json;
import org.pathproof.traceback.collect.PathTree;

/** The collector's tree, as the API gives it. */
final class TracebackJson {
  private TracebackJson() {}

  static ObjectNode tree(String router, PathTree tree, Collection<Alert> alerts) {
    ObjectNode json = Json.object().put("router", router).put("truncated", tree.isTruncated());
    json.set("root", node(tree.root()));
    json.putArray("alerts")
        .addAll(alerts.stream().map(alert -> Json.evidence(router, alert)).toList());
    return json;
  }

  private static ObjectNode node(PathTree.Node node) {
    ObjectNode json =
        Json.object()
            .put("asn", node.asn())
            .put("messages", node.messages())
            .put("authenticated", node.authenticated());
    ArrayNode backLinks = json.putArray("backLinks");
    node.backLinks().forEach(backLinks::add);
    ArrayNode sources = json.putArray("sources");
    node.sources().forEach(source -> sources.add(source.toString()));
    json.putArray("children").addAll(node.children().stream().map(TracebackJson::node).toList());
    return json;
  }
}
