package org.pathproof.config;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.attestation.net.AsKeys;
import org.pathproof.config.AttestationConfig.Export;
import org.pathproof.config.AttestationConfig.Fetch;
import org.pathproof.config.AttestationConfig.Session;
import org.pathproof.config.AttestationConfig.Signing;
import org.pathproof.model.Bytes;
import org.pathproof.model.IpAddress;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.SavedText;
import org.pathproof.net.Pem;

/** Reads a router's {@code attestation} section. */
final class AttestationLoader {
  private static final String LAST_PRIVATE_AS = "4294967294";
  private static final int LONGEST_KEY_FILE = 1 << 16;

  private final long localAs;
  private final IpAddress router;
  private final Map<IpAddress, NeighborSettings> neighbors;
  private final Listeners listeners;
  private final Set<IpAddress> agentAddresses = new HashSet<>();

  AttestationLoader(
      long localAs,
      IpAddress router,
      RouterConfig.@Nullable Bgp bgp,
      Map<IpAddress, NeighborSettings> neighbors,
      Listeners listeners) {
    this.localAs = localAs;
    this.router = router;
    this.neighbors = neighbors;
    this.listeners = listeners;
    if (bgp != null) {
      agentAddresses.add(bgp.local());
    }
  }

  AttestationConfig load(Setting section, String routerName) {
    if (!section.isSet() || section.isOff()) {
      return AttestationConfig.OFF;
    }
    section.withKeys("key", "listen", "lifetime", "clients", "grace", "exports", "fetch");
    Set<Long> receivers = new HashSet<>();
    List<Export> exports =
        section.get("exports").items().stream().map(item -> export(item, receivers)).toList();
    List<Fetch> fetches = new ArrayList<>();
    section.get("fetch").items().forEach(item -> fetches.add(fetch(item, fetches)));
    if (exports.isEmpty() && (fetches.isEmpty() || section.get("key").isSet())) {
      throw section
          .get("exports")
          .error("missing; add 'exports' to attest routes, or only 'fetch' to verify them");
    }
    return new AttestationConfig(
        signing(section, receivers, routerName),
        section.get("grace").or("60s", Values.duration("100ms", "1h")),
        exports,
        List.copyOf(fetches));
  }

  private @Nullable Signing signing(Setting section, Set<Long> receivers, String routerName) {
    KeyPair keys =
        section
            .get("key")
            .namesFileReadAtStart()
            .optional(path -> readKeys(section.existingFile(path)));
    if (keys == null) {
      if (section.get("listen").isSet()) {
        throw section.get("key").error("missing; make one with 'pathproof attestation keygen'");
      }
      return null;
    }
    Map<IpAddress, Set<Long>> clients = new HashMap<>();
    for (NeighborSettings neighbor : neighbors.values()) {
      Long asn = neighbor.asn();
      if (asn != null && receivers.contains(asn)) {
        clients.computeIfAbsent(neighbor.address(), key -> new HashSet<>()).add(asn);
      }
    }
    for (Setting item : section.get("clients").items()) {
      item.withKeys("address", "asn");
      clients
          .computeIfAbsent(
              item.get("address").required("192.0.2.10", IpAddress::parse), key -> new HashSet<>())
          .add(item.get("asn").required("65006", Values::asn));
    }
    for (long receiver : receivers) {
      if (clients.values().stream().noneMatch(asns -> asns.contains(receiver))) {
        throw section
            .get("exports")
            .error(
                "nobody could fetch for AS"
                    + receiver
                    + "; list its address and asn under 'neighbors' or 'attestation.clients'");
      }
    }
    return new Signing(
        keys,
        listeners.claim(section.get("listen"), "0.0.0.0:9324", "attestation for " + routerName),
        section.get("lifetime").or("1d", Values.duration("2s", "7d")),
        clients);
  }

  private static KeyPair readKeys(Path file) {
    try {
      return AsKeys.pair(Pem.privateKey(file));
    } catch (IOException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  private Export export(Setting item, Set<Long> receivers) {
    item.withKeys("to", "bgp", "policy", "asn");
    List<Long> to =
        item.get("to").items().stream().map(asn -> asn.required("65006", Values::asn)).toList();
    if (to.isEmpty()) {
      throw item.get("to").error("missing; name the receiving ASes, like 'to: [65006]'");
    }
    for (long asn : to) {
      if (asn == localAs || !receivers.add(asn)) {
        throw item.get("to")
            .error(
                "AS"
                    + asn
                    + (asn == localAs ? " is the router's own" : " is listed twice; keep one"));
      }
    }
    Setting bgp = item.get("bgp");
    if (!bgp.isSet()) {
      return new Export(to, null);
    }
    bgp.withKeys(
        "local", "remote", "mode", "port", "listen-port", "password", "hold-time", "router-id");
    Session session =
        new Session(
            BgpLoader.load(bgp, router, listeners),
            item.get("asn").or(LAST_PRIVATE_AS, Values::asn),
            item.get("policy").optional(Values.word(64)));
    if (!agentAddresses.add(session.bgp().local())) {
      throw bgp.get("local")
          .error(
              "another session with this router uses "
                  + session.bgp().local()
                  + "; give each its own address, like 127.0.0.4");
    }
    if (session.asn() == localAs) {
      throw item.get("asn").error("the session must be eBGP, so use another AS than the router's");
    }
    return new Export(to, session);
  }

  private static Fetch fetch(Setting item, List<Fetch> earlier) {
    item.withKeys("asn", "from", "key", "neighbors");
    Fetch fetch =
        new Fetch(
            item.get("asn").required("65003", Values::asn),
            item.get("from").required("\"192.0.2.2:9324\"", Values::endpoint),
            item.get("key")
                .namesFileReadAtStart()
                .optional(path -> readPublicKey(item.existingFile(path))),
            item.get("neighbors").items().stream()
                .map(address -> address.required("192.0.2.2", IpAddress::parse))
                .collect(Collectors.toSet()));
    for (Fetch other : earlier) {
      if (other.asn() == fetch.asn()
          && (other.neighbors().isEmpty()
              || fetch.neighbors().isEmpty()
              || !Collections.disjoint(other.neighbors(), fetch.neighbors()))) {
        throw item.get("neighbors")
            .error(
                "two agents of AS"
                    + fetch.asn()
                    + " would speak for one session; give each its own 'neighbors'");
      }
    }
    return fetch;
  }

  private static Bytes readPublicKey(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return AsKeys.parsePublic(SavedText.decode(in.readNBytes(LONGEST_KEY_FILE)));
    } catch (IOException | IllegalArgumentException e) {
      throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
    }
  }
}
