package org.pathproof.cli;

import static org.pathproof.cli.Words.field;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.stream.Collectors;
import org.pathproof.model.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "status", description = "Show routers, feeds and counts, and what is wrong.")
final class StatusCommand extends Subcommand {
  @Mixin ApiClient api;

  @Override
  void run(PrintWriter out) throws IOException {
    api.print(api.get("status"), out, status -> print(status, out));
  }

  private static void print(JsonNode status, PrintWriter out) {
    JsonNode prober = status.path("prober");
    out.printf(
        "pathproof %s, running since %s%n", field(status, "version"), field(status, "startedAt"));
    out.printf(
        "Routes  %s: %s%n", field(status, "routes"), Words.verdicts(status.path("verdicts")));
    out.printf(
        "Policy  pending: %s, invalid: %s%n",
        field(status.path("policy"), "pending"), field(status.path("policy"), "invalid"));
    if (prober.path("enabled").asBoolean()) {
      out.printf(
          "Probes  %s: %s sent, %s in flight, %s queued%n",
          field(prober, "method"),
          field(prober, "sent"),
          field(prober, "inFlight"),
          field(prober, "queued"));
    } else {
      out.println("Probes  off");
    }
    printRpki(status.path("rpki"), out);
    TracebackCommand.printStatus(status.path("traceback"), out);
    printRecords(status.path("incidents"), status.path("journal"), out);
    if (status.path("paused").asBoolean()) {
      out.println("PAUSED  the routers are left to plain BGP until 'pathproof resume'");
    }
    status.path("routers").forEach(router -> printRouter(router, out));
    status
        .path("alarms")
        .forEach(alarm -> out.printf("%nALARM: %s%n", Text.printable(alarm.asText())));
    status
        .path("problems")
        .forEach(problem -> out.printf("%nWarning: %s%n", Text.printable(problem.asText())));
  }

  private static void printRecords(JsonNode incidents, JsonNode journal, PrintWriter out) {
    out.printf(
        "Alerts  %s, %s unacknowledged%n",
        Words.count(incidents.path("open").asLong(), "open incident"),
        field(incidents, "unacknowledged"));
    if (journal.isObject()) {
      out.printf(
          Locale.ROOT,
          "Journal %.1f MB, %s queued, %s dropped%n",
          journal.path("bytes").asLong() / 1e6,
          field(journal, "queued"),
          field(journal, "dropped"));
    } else {
      out.println("Journal off");
    }
  }

  private static void printRpki(JsonNode rpki, PrintWriter out) {
    if (rpki.path("sources").isEmpty()
        && rpki.path("vrps").asInt() + rpki.path("rpvs").asInt() == 0) {
      return;
    }
    out.printf(
        "RPKI    %s, %s, %s, %s%n",
        Words.count(rpki.path("vrps").asLong(), "VRP"),
        Words.count(rpki.path("aspas").asLong(), "ASPA"),
        Words.count(rpki.path("routerKeys").asLong(), "router key"),
        Words.count(rpki.path("rpvs").asLong(), "RPV"));
    for (JsonNode source : rpki.path("sources")) {
      out.printf(
          "        %s: %s, %s%s%s%n",
          field(source, "name"),
          source.path("inUse").asBoolean() ? "in use" : "not in use",
          Words.count(source.path("vrps").asLong(), "VRP"),
          source.hasNonNull("builtAt")
              ? ", as of " + field(source, "builtAt").replaceFirst("\\.\\d+", "")
              : "",
          source.hasNonNull("problem") ? "; see the warning below" : "");
    }
  }

  private static void printRouter(JsonNode router, PrintWriter out) {
    out.printf(
        "%nRouter %s (%s, AS%s, %s)%n",
        field(router, "name"),
        field(router, router.hasNonNull("software") ? "software" : "kind"),
        field(router, "asn"),
        field(router, "address"));
    long stale = router.path("staleRoutes").asLong();
    out.printf(
        "  Routes  %s from %s: %s%s%n",
        field(router, "routes"),
        Words.count(router.path("neighborsUp").asLong(), "neighbour"),
        Words.verdicts(router.path("verdicts")),
        stale == 0 ? "" : "; " + stale + " stale");
    JsonNode model = router.path("model");
    if (model.path("learning").asBoolean()) {
      out.printf(
          "  Checks  learning, for %s s more; %s%n",
          field(model, "learningSecondsLeft"),
          Words.count(router.path("alerts").asLong(), "alert"));
    } else {
      out.printf(
          "  Checks  %s; the model has %s%n",
          Words.count(router.path("alerts").asLong(), "alert"), Words.model(model));
    }
    JsonNode bmp = router.path("bmp");
    if (bmp.isObject()) {
      out.printf(
          "  BMP     %s, %s, %s bad%s%n",
          router.path("connected").asBoolean() ? "connected" : "not connected",
          Words.count(bmp.path("messages").asLong(), "message"),
          field(bmp, "badMessages"),
          lastError(bmp));
    }
    JsonNode bgp = router.path("bgp");
    if (bgp.isObject()) {
      out.printf(
          "  BGP     %s, %s received, %s sent%s%n",
          field(bgp, "state"),
          Words.count(bgp.path("updatesReceived").asLong(), "update"),
          field(bgp, "updatesSent"),
          isDialFailure(bgp) ? "" : lastError(bgp));
    }
    JsonNode refresh = router.path("refresh");
    if (refresh.isObject()) {
      out.printf(
          "  Refresh %s, %s failed, %s waiting%n",
          Words.count(refresh.path("runs").asLong(), "run"),
          field(refresh, "failures"),
          field(refresh, "waiting"));
    }
    JsonNode steering = router.path("steering");
    if (steering.path("wanted").asLong() > steering.path("confirmed").asLong()) {
      out.printf(
          "  Moves   %s wanted, %s seen, %s stuck, %s declined%n",
          field(steering, "wanted"),
          field(steering, "confirmed"),
          field(steering, "stuck"),
          field(steering, "declined"));
    }
    if (steering.hasNonNull("unchecked")) {
      out.printf("  Note    %s%n", field(steering, "unchecked"));
    }
    if (router.path("steered").asLong() + router.path("overrides").asLong() > 0) {
      out.printf(
          "  Steered %s; %s%n",
          field(router, "steered"), Words.count(router.path("overrides").asLong(), "override"));
    }
    for (JsonNode export : router.at("/attestation/exports")) {
      out.printf(
          "  Exports to %s: %s passed, %s%n",
          export.path("to").valueStream().map(as -> "AS" + as).collect(Collectors.joining(", ")),
          field(export, "passed"),
          Words.count(export.path("violations").asLong(), "violation"));
    }
    JsonNode signing = router.at("/attestation/signing");
    if (signing.isObject()) {
      out.printf(
          "  Signing %s, %s refused%s%s%n",
          Words.count(signing.path("connections").asLong(), "connection"),
          field(signing, "refused"),
          dropped(signing),
          lastError(signing));
    }
    for (JsonNode fetch : router.at("/attestation/fetch")) {
      out.printf(
          "  Attested by AS%s: %s, %s forged%s%n",
          field(fetch, "asn"), field(fetch, "prefixes"), field(fetch, "forged"), dropped(fetch));
    }
    JsonNode rtr = router.path("rtr");
    if (rtr.isObject()) {
      out.printf(
          "  RTR     %s on %s, %s, serial %s%s%n",
          Words.count(rtr.path("clients").size(), "client"),
          field(rtr, "listen"),
          Words.count(rtr.path("records").asLong(), "record"),
          field(rtr, "serial"),
          lastError(rtr));
    }
  }

  /** Once the session is up that is history, and while it is down a warning says it. */
  private static boolean isDialFailure(JsonNode bgp) {
    return field(bgp, "lastError").startsWith("cannot connect");
  }

  private static String lastError(JsonNode channel) {
    return channel.hasNonNull("lastError") ? "; last error: " + field(channel, "lastError") : "";
  }

  private static String dropped(JsonNode channel) {
    long dropped = channel.path("dropped").asLong();
    return dropped == 0 ? "" : ", " + Words.count(dropped, "bad message") + " dropped";
  }
}
