package org.pathproof.routers.bird;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.pathproof.config.Config;
import org.pathproof.config.RouterConfig;
import org.pathproof.model.Marks;
import org.pathproof.policy.feed.PathKeys;
import org.pathproof.policy.feed.PathKeys.Signal;

/**
 * The functions with which BIRD's filters read the path feed. They run on every route of a full
 * table, so an unchecked route costs one lookup, and one more each for hold and for latency.
 */
final class BirdFilter {
  private final Config.Policy policy;
  private final RouterConfig router;
  private final boolean hasReturnTypes;

  BirdFilter(Config.Policy policy, RouterConfig router, boolean hasReturnTypes) {
    this.policy = policy;
    this.router = router;
    this.hasReturnTypes = hasReturnTypes;
  }

  String text() {
    return String.join(
        "\n",
        rejected(),
        neighbor(),
        router.rtr() == null ? "function pathproof() { }\n" : lookups() + "\n" + verdicts());
  }

  private String returning(String type) {
    return hasReturnTypes ? " -> " + type : "";
  }

  /** An attribute of BIRD's own, which no neighbour can send. */
  private String rejected() {
    return """
    attribute int pathproof_quarantine;

    function pathproof_rejected()%s {
      return defined(pathproof_quarantine);
    }
    """
        .formatted(returning("bool"));
  }

  private String neighbor() {
    String cases =
        router.neighbors().values().stream()
            .map(neighbor -> "    " + neighbor.address() + " : return " + neighbor.id() + ";\n")
            .collect(Collectors.joining());
    return """
    function pathproof_neighbor()%s {
    %s  return 0;
    }
    """
        .formatted(
            returning("int"),
            cases.isEmpty()
                ? "  # No neighbours are listed, so no verdict acts.\n"
                : "  case from {\n" + cases + "  }\n");
  }

  private String lookups() {
    return """
    function pathproof_has(int pathproof_key)%1$s {
    %2$s  return false;
    }

    function pathproof_alive()%1$s {
    %3$s  return false;
    }
    """
        .formatted(
            returning("bool"),
            lookup("net", "net", "pathproof_key"),
            lookup("0.0.0.0/0", "::/0", String.valueOf(PathKeys.ALIVE)));
  }

  private String lookup(String ipv4, String ipv6, String key) {
    return lookupIn(4, "0.0.0.0/0", ipv4, key) + lookupIn(6, "::/0", ipv6, key);
  }

  private String lookupIn(int version, String everything, String subject, String key) {
    String family = "  if net.type = NET_IP" + version;
    String result =
        " then return roa_check(pathproof_%s"
            + version
            + ", "
            + subject
            + ", "
            + key
            + ") = ROA_VALID;\n";
    String takenOver =
        " && roa_check(pathproof_backup"
            + version
            + ", "
            + everything
            + ", "
            + PathKeys.TAKEOVER
            + ") = ROA_VALID";
    return (router.pair() == null ? "" : family + takenOver + result.formatted("backup"))
        + family
        + result.formatted("feed");
  }

  private String verdicts() {
    List<String> branches = new ArrayList<>();
    branches.add(branch(has(Signal.INVALID), onInvalid()));
    if (policy.latency() != null) {
      branches.add(
          branch(
              has(Signal.PREFERRED),
              List.of("bgp_local_pref = " + router.steeredLocalPref() + ";")));
    }
    boolean hold = policy.pending() == Config.OnPending.HOLD;
    if (hold) {
      branches.add(
          branch(
              "pathproof_pending(pathproof_base)",
              List.of(addCommunity(Marks.NO_EXPORT, "NO_EXPORT"))));
    }
    return (hold ? pending() + "\n" : "")
        + """
        function pathproof()
        int pathproof_base;
        {
          pathproof_base = pathproof_neighbor() * %s;
          if pathproof_base != 0 then {
            %s
          }
        }
        """
            .formatted(PathKeys.key(1, Signal.NOT_REQUESTED), String.join(" else ", branches));
  }

  private String pending() {
    return """
    # A route that asks for a check is pending until the agent says otherwise.
    function pathproof_pending(int pathproof_base)%s {
      if %s then return true;
      if bgp_large_community !~ [(4294967294..4294967295, *, *)] then return false;
      return !(%s
        || %s
        || %s);
    }
    """
        .formatted(
            returning("bool"),
            has(Signal.PENDING),
            has(Signal.VALID),
            has(Signal.PREFERRED),
            has(Signal.NOT_REQUESTED));
  }

  private List<String> onInvalid() {
    if (policy.invalid() == Config.OnInvalid.DEMOTE) {
      return List.of("bgp_local_pref = 0;");
    }
    if (router.input() == RouterConfig.Input.BMP) {
      return List.of("reject;");
    }
    return List.of(
        "# Not 'reject': the agent would lose sight of the route, and so take its verdict back.",
        "pathproof_quarantine = 1;",
        "preference = 1;",
        "bgp_local_pref = 0;",
        addCommunity(Marks.NO_ADVERTISE, "NO_ADVERTISE"),
        "dest = RTD_UNREACHABLE;");
  }

  private static String branch(String condition, List<String> statements) {
    return "if "
        + condition
        + " && pathproof_alive() then {\n      "
        + String.join("\n      ", statements)
        + "\n    }";
  }

  private static String has(Signal signal) {
    return "pathproof_has(pathproof_base + " + PathKeys.key(0, signal) + ")";
  }

  private static String addCommunity(int community, String name) {
    return "bgp_community.add(("
        + (community >>> 16)
        + ", "
        + (community & 0xffff)
        + ")); # "
        + name;
  }
}
