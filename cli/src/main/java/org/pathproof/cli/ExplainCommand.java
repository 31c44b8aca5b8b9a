package org.pathproof.cli;

import static org.pathproof.cli.Words.field;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "explain",
    description =
        "Show each path of a prefix: who asked, the probes, and what the router was told.")
final class ExplainCommand extends Subcommand {
  @Mixin ApiClient api;
  @Mixin PrefixArgument subject;

  @Override
  void run(PrintWriter out) throws IOException {
    api.print(
        subject.addTo(api).get("explain"),
        out,
        answer -> {
          answer.path("paths").forEach(path -> print(path, out));
          for (JsonNode alert : answer.path("evidence")) {
            out.printf(
                "Alert for %s on %s: %s, %s: %s%n",
                field(alert, "prefix"),
                field(alert, "router"),
                field(alert, "kind"),
                field(alert, "grade"),
                field(alert, "detail"));
          }
        });
  }

  static void print(JsonNode path, PrintWriter out) {
    long pathId = path.path("pathId").asLong();
    out.printf(
        "%s on %s from %s%s%s: %s%n",
        field(path, "prefix"),
        field(path, "router"),
        Words.peer(path),
        path.path("peerAs").asLong() == 0 ? "" : " (AS" + field(path, "peerAs") + ")",
        pathId == 0 ? "" : " path " + pathId,
        field(path, "state"));
    out.printf("  Reason    %s%n", field(path, "reason"));
    out.printf(
        "  Route     AS path %s, next hop %s, %s view%s%n",
        field(path, "asPath"),
        field(path, "nextHop"),
        field(path, "view"),
        path.path("stale").asBoolean() ? ", stale" : "");
    out.printf(
        "  Checks    ROV %s, ASPA %s%s%n",
        field(path, "rov"),
        field(path, "aspa"),
        path.path("aspaDetail").asText().isEmpty() ? "" : " (" + field(path, "aspaDetail") + ")");
    if (path.has("attestationDetail")) {
      out.printf(
          "  Attested  %s%s%n",
          field(path, "attestation"),
          path.path("attestationDetail").asText().isEmpty()
              ? ""
              : ": " + field(path, "attestationDetail"));
    }
    for (JsonNode alert : path.path("alerts")) {
      out.printf("  Alert     %s%n", Words.alert(alert));
    }
    if (path.has("source")) {
      out.printf(
          "  Asked by  %s, for validator %s %s%n",
          field(path, "source"), field(path, "validator"), field(path, "egress"));
      out.printf("  Since     %s%n", field(path, "since"));
      for (JsonNode probe : path.path("probes")) {
        out.printf(
            "  Probe     %s  %s: %s%s%n",
            field(probe, "at"),
            field(probe, "outcome"),
            field(probe, "detail"),
            probe.hasNonNull("rttMs") ? ", " + Words.roundTrip(probe) : "");
      }
    }
    if (path.has("nextProbeAt")) {
      out.printf(
          "  Next      %s%n",
          path.hasNonNull("nextProbeAt") ? field(path, "nextProbeAt") : "a probe is under way");
    }
    if (path.hasNonNull("inUse")) {
      out.printf("  In use    %s%n", path.path("inUse").asBoolean() ? "yes" : "no");
    }
    JsonNode told = path.path("told");
    if (told.hasNonNull("steering")) {
      out.printf(
          "  Steered   %s: %s%n",
          told.path("steered").asBoolean() ? "yes" : "no",
          field(told, "steering")
              + (told.hasNonNull("steeredSince") ? "; since " + field(told, "steeredSince") : ""));
    }
    out.printf(
        "  Told      %s%s%n%n",
        told.hasNonNull("rtr") ? "RTR: " + field(told, "rtr") : "nothing",
        told.hasNonNull("why") ? " (" + field(told, "why") + ")" : "");
  }
}
