package org.pathproof.config;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.rpki.object.RpvContent;
import org.pathproof.rpki.rp.RelyingPartySettings;
import org.pathproof.rpki.sources.RpkiSettings;

/** Reads the {@code rpki} section. */
final class RpkiLoader {
  private static final List<String> SCHEMES = List.of("https", "http", "rtr", "rtrs");

  private RpkiLoader() {}

  static RpkiSettings load(Setting rpki, Path stateDir) {
    rpki.withKeys(
        "vrps",
        "trust",
        "max-age",
        "refresh",
        "slurm",
        "serve",
        "tals",
        "repository",
        "rpv-oid",
        "allow-private");
    Setting maxAge = rpki.get("max-age");
    return new RpkiSettings(
        rpki.get("vrps").items().stream()
            .map(item -> item.required("vrps.json", text -> source(text, item)))
            .toList(),
        maxAge.isOff() ? null : maxAge.or("24h", Values.duration("1s", "3650d")),
        rpki.get("refresh").or("5m", Values.duration("100ms", "1d")),
        rpki.get("slurm").optional(rpki::existingFile),
        rpki.get("trust").namesFileReadAtStart().optional(rpki::existingFile),
        trees(rpki, stateDir));
  }

  private static @Nullable RelyingPartySettings trees(Setting rpki, Path stateDir) {
    List<Path> tals =
        rpki.get("tals").items().stream()
            .map(item -> item.namesFileReadAtStart().required("lab.tal", item::existingFile))
            .toList();
    Path repository = rpki.get("repository").optional(rpki::resolve);
    // The check loads BouncyCastle, which takes a while, so the default is spared it.
    String oid =
        Objects.requireNonNullElse(
            rpki.get("rpv-oid").optional(text -> RpvContent.checkOid(text)),
            RelyingPartySettings.DEFAULT_RPV_OID);
    boolean allowPrivate = rpki.get("allow-private").or("false", Values::bool);
    Path trust = rpki.get("trust").optional(rpki::existingFile);
    if (tals.isEmpty()) {
      return null;
    }
    try {
      return RelyingPartySettings.read(
          tals, stateDir.resolve("rpki"), repository, oid, allowPrivate, trust);
    } catch (IOException | IllegalArgumentException e) {
      throw rpki.get("tals").error(String.valueOf(e.getMessage()));
    }
  }

  /** A file need not be there yet: its validator may still be running for the first time. */
  private static URI source(String text, Setting place) {
    if (!text.contains("://")) {
      return place.resolve(text).toUri();
    }
    URI url = URI.create(text);
    if (!SCHEMES.contains(url.getScheme())
        || url.getHost() == null
        || url.getPort() > 65535
        || url.getUserInfo() != null) {
      throw new IllegalArgumentException(
          "not a usable source; write a file's path, or SCHEME://HOST[:PORT]/... with one of "
              + String.join(", ", SCHEMES));
    }
    return url;
  }

  static Config.@Nullable RealData realData(
      Setting serve, RpkiSettings rpki, List<RouterConfig> routers, Listeners listeners) {
    if (!serve.isSet() || serve.isOff()) {
      return null;
    }
    if (!rpki.hasInputs()) {
      throw serve.error("there is nothing to serve; add rpki.vrps");
    }
    Set<IpAddress> clients =
        serve.get("clients").items().stream()
            .map(item -> item.required("127.0.0.1", IpAddress::parse))
            .collect(Collectors.toSet());
    return new Config.RealData(
        RtrLoader.forRealData(serve, listeners),
        clients.isEmpty()
            ? routers.stream().map(RouterConfig::address).collect(Collectors.toSet())
            : clients);
  }
}
