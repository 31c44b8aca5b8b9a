package org.pathproof.routers;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.RouterVersion;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.Text;
import org.pathproof.model.Trait;
import org.pathproof.policy.feed.PathKeys;
import org.pathproof.routers.driver.RouterSetup;
import org.pathproof.routers.driver.Session;

/**
 * A configuration for a router as it is set up, under which the agent watches and the router is
 * told nothing.
 */
public final class FirstConfig {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");
  private static final Pattern DEVICE = Pattern.compile("[A-Za-z0-9._-]{1,15}");
  private static final Pattern CACHE =
      Pattern.compile("([A-Za-z0-9.-]+|\\[[0-9a-f:.]+]):[0-9]{1,5}");

  private final RouterSetup setup;
  private final Set<Trait> traits;
  private final String name;
  private final List<String> notes;
  private final StringBuilder text = new StringBuilder();

  public FirstConfig(RouterSetup setup) {
    this.setup = setup;
    traits = setup.driver().traits(setup.version());
    String hostname = setup.hostname();
    name = hostname != null && NAME.matcher(hostname).matches() ? hostname : "router";
    notes = new ArrayList<>(setup.notes());
    line("# Written by 'pathproof init' from " + Text.printable(setup.origin()) + ".");
    line(
        "# The agent only watches: while 'rtr' is off and it does not steer, it changes no route.");
    line("");
    line("# Prefixes to probe, besides those whose holders ask for it.");
    line("# targets:");
    line("#   - {prefix: 203.0.113.0/24, address: 203.0.113.1}");
    line("");
    rpki();
    router();
    line(
        "    # When you trust the verdicts, 'kernel' moves traffic off a dead path and leaves BGP"
            + " as it is.");
    line("    steer: off");
    session();
    neighbors();
  }

  public String text() {
    return text.toString();
  }

  public String routerName() {
    return name;
  }

  /** What was left out or guessed. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  private void line(String line) {
    text.append(line).append('\n');
  }

  private void rpki() {
    List<String> caches =
        setup.caches().stream()
            // A router that was set up before has the agent's own feed as a cache.
            .filter(
                cache ->
                    !cache.equals(RouterConfig.Rtr.DEFAULT_LISTEN)
                        && CACHE.matcher(cache).matches())
            .distinct()
            .toList();
    if (!caches.isEmpty()) {
      line("# The router's own RPKI caches.");
      line("rpki:");
      line("  vrps:");
      caches.forEach(cache -> line("    - \"rtr://" + cache + "\""));
      line("");
    }
    if (!traits.contains(Trait.READS_PATH_FEED) && !caches.isEmpty()) {
      notes.add(
          "this "
              + setup.driver().title()
              + " validates origins, and the feed will take over its RPKI table; read"
              + " guide/enforce.md before you turn rtr on");
    }
  }

  private void router() {
    RouterVersion version = setup.version();
    line("routers:");
    line("  - name: \"" + name + "\"");
    line("    kind: " + setup.driver().label());
    if (version == null) {
      notes.add("the file does not say which version the router is; add 'version'");
    } else {
      line("    version: \"" + version + "\"");
    }
    line("    asn: " + setup.asn());
    line("    address: 127.0.0.1");
    line(
        "    # Remove the next line, and apply 'pathproof router-config' again, to give the router"
            + " verdicts.");
    line("    rtr: off");
    if (traits.contains(Trait.NEEDS_REFRESH)) {
      line("    " + setup.driver().terms().refresh());
    }
  }

  private void session() {
    Optional<IpAddress> remote =
        setup.ownAddresses().stream()
            .filter(address -> address.family() == Family.IPV4 && address.isOrdinaryUnicast())
            .findFirst();
    if (remote.isPresent()) {
      line("    # 'remote' must be an address that the router has, best on lo.");
      line("    bgp: {local: 127.0.0.3, remote: " + remote.get() + "}");
    } else {
      line("    # bgp: {local: 127.0.0.3, remote: AN-ADDRESS-ON-LO}");
      notes.add(
          "no IPv4 address of the router is known; fill in 'bgp', "
              + (traits.contains(Trait.PREFERS_BGP_INPUT)
                  ? "over which " + setup.driver().title() + " sends its routes"
                  : "over which the agent learns how the router ranks its paths"));
    }
  }

  private void neighbors() {
    Map<IpAddress, Session> listed = new LinkedHashMap<>();
    for (Session session : setup.sessions()) {
      if (!session.adjacent()) {
        notes.add(
            Text.quoted(session.name())
                + " is left out: paths over iBGP and multihop sessions have no link to be probed"
                + " on");
      } else if (session.address() == null) {
        notes.add(
            Text.quoted(session.name())
                + " is left out: it has no fixed address; 'pathproof peers' will show the addresses"
                + " to add");
      } else if (listed.putIfAbsent(session.address(), session) != null
          && session.address().isLinkLocal()) {
        notes.add(
            Text.quoted(session.name())
                + " is left out: another neighbour has the same link-local address");
      }
    }
    line("    neighbors:" + (listed.isEmpty() ? " []" : ""));
    Set<Integer> ids =
        listed.keySet().stream()
            .map(PathKeys::neighborId)
            .collect(Collectors.toCollection(HashSet::new));
    Set<Integer> taken = new HashSet<>();
    listed.forEach(
        (address, session) -> {
          boolean collides = !taken.add(PathKeys.neighborId(address));
          neighbor(
              address,
              session,
              collides
                  ? IntStream.iterate(1, id -> id + 1).filter(ids::add).findFirst()
                  : OptionalInt.empty());
        });
  }

  private void neighbor(IpAddress address, Session session, OptionalInt id) {
    List<String> settings = new ArrayList<>(List.of("address: \"" + address + "\""));
    if (session.asn() != null) {
      settings.add("asn: " + session.asn());
    }
    Long preference = session.preference();
    if (preference != null && preference != NeighborSettings.DEFAULT_PREFERENCE) {
      settings.add("preference: " + preference);
    }
    if (session.role() != null) {
      settings.add("role: " + session.role());
    }
    if (session.device() != null && DEVICE.matcher(session.device()).matches()) {
      settings.add("interface: \"" + session.device() + "\"");
    }
    id.ifPresent(number -> settings.add("id: " + number));
    line(
        "      - {"
            + String.join(", ", settings)
            + "}"
            + (preference == null
                ? "  # Its local preference varies: set 'preference' to the usual one."
                : ""));
  }
}
