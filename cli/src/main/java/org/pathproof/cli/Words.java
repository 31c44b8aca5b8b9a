package org.pathproof.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.util.Locale;
import org.pathproof.model.Text;

/** Small pieces of text output. */
final class Words {
  private Words() {}

  static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** A field that is safe for a terminal; a dash if it is absent. */
  static String field(JsonNode parent, String name) {
    String text = parent.path(name).asText("");
    return text.isEmpty() ? "-" : Text.printable(text);
  }

  /** A time without its fraction of a second. */
  static String toSeconds(JsonNode parent, String name) {
    return field(parent, name).replaceFirst("\\.\\d+", "");
  }

  static String alert(JsonNode alert) {
    return String.format(
        "%s, %s%s: %s",
        field(alert, "kind"),
        field(alert, "grade"),
        alert.path("enforced").asBoolean() ? ", enforced" : "",
        field(alert, "detail"));
  }

  static String roundTrip(JsonNode parent) {
    return parent.hasNonNull("rttMs")
        ? String.format(Locale.ROOT, "%.2f ms", parent.get("rttMs").asDouble())
        : "-";
  }

  static String peer(JsonNode parent) {
    String distinguisher = field(parent, "distinguisher");
    String name =
        switch (field(parent, "peerKind")) {
          case "self" -> "(own routes)";
          case "loc-rib" -> "(Loc-RIB)";
          default -> field(parent, "peer");
        };
    return name + (distinguisher.equals("0") ? "" : " in " + distinguisher);
  }

  /** AS 0 is how routers say that there is none. */
  static String peerAs(JsonNode parent) {
    return parent.path("peerAs").asLong() == 0 ? "-" : field(parent, "peerAs");
  }

  static String model(JsonNode model) {
    return String.format(
        "%s ASes (%s in the core), %s and %s",
        field(model, "ases"),
        field(model, "core"),
        count(model.path("links").asLong(), "link"),
        count(model.path("owners").asLong(), "prefix owner"));
  }

  static String verdicts(JsonNode counts) {
    return String.format(
        "%s valid, %s invalid, %s pending, %s not requested",
        field(counts, "valid"),
        field(counts, "invalid"),
        field(counts, "pending"),
        field(counts, "notrequested"));
  }

  /** Prints the warning of an answer that has one. */
  static void warn(JsonNode answer, PrintWriter out) {
    if (answer.hasNonNull("warning")) {
      out.println("Warning: " + field(answer, "warning"));
    }
  }
}
