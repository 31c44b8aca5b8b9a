package org.pathproof.rpki.rp;

import static org.pathproof.rpki.object.BadObjectException.check;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.pathproof.rpki.object.Crl;
import org.pathproof.rpki.object.Manifest;
import org.pathproof.rpki.object.RsyncUri;
import org.pathproof.rpki.object.Storage;

/** Picks the files of a CA: those just fetched if they are whole, else the last good (RFC 9286). */
record PublicationPoints(Repositories repositories, Cache cache, Findings findings, Instant now) {
  /** A valid manifest and CRL. All the files are in the cache. */
  record Point(Manifest manifest, Crl crl, Map<String, Cache.Item> files) {
    Instant expiry() {
      return Collections.min(
          List.of(manifest.nextUpdate(), manifest.cert().notAfter(), crl.nextUpdate()));
    }
  }

  Optional<Point> open(Issuer ca) throws IOException {
    RsyncUri uri = ca.cert().manifest();
    check(
        ca.cert().repository().resolve(uri.name()).equals(uri),
        "the manifest is not in the CA's repository folder");
    String key = "point " + ca.cert().keyId() + " " + uri;
    Map<String, Cache.Item> stored = cache.load(key).map(Cache.Index::files).orElse(Map.of());
    Optional<Repositories.Source> repository = repositories.open(ca.cert().notification(), uri);
    List<String> faults = new ArrayList<>();
    Optional<Point> fresh = repository.flatMap(source -> tryRead(ca, uri, source, faults::add));
    if (fresh.isPresent() && fresh.get().files().equals(stored)) {
      return fresh;
    }
    Optional<Point> last =
        stored.isEmpty()
            ? Optional.empty()
            : tryRead(
                ca,
                uri,
                file -> fromCache(stored, file),
                fault -> faults.add("the last good copy cannot be used: " + fault));
    if (fresh.isEmpty()) {
      if (!faults.isEmpty()) {
        findings.problem(uri, consequence(last) + ": " + String.join("; ", faults));
      } else {
        last.ifPresent(point -> findings.bridged(uri.host(), point.expiry()));
      }
      return last;
    }
    if (last.isPresent()
        && fresh.get().manifest().number().compareTo(last.get().manifest().number()) <= 0) {
      findings.problem(
          uri, "the manifest's number is not above the last good copy's, which stays in use");
      return last;
    }
    cache.save(key, Cache.Index.of(fresh.get().files()));
    return fresh;
  }

  private static String consequence(Optional<Point> last) {
    return last.map(
            point ->
                "all new objects of this CA are ignored (RFC 9286), and the last good copy is used"
                    + " until "
                    + point.expiry())
        .orElse("all objects of this CA, and of the CAs below it, are dropped (RFC 9286)");
  }

  private byte[] fromCache(Map<String, Cache.Item> stored, RsyncUri file) throws IOException {
    Cache.Item item = stored.get(file.name());
    if (item == null) {
      throw new IOException("missing from the cache");
    }
    return cache.get(item.hash());
  }

  private Optional<Point> tryRead(
      Issuer ca, RsyncUri uri, Repositories.Source source, Consumer<String> onFault) {
    try {
      return Optional.of(read(ca, uri, source));
    } catch (IOException | RuntimeException e) {
      onFault.accept(Findings.reason(e));
      return Optional.empty();
    }
  }

  private Point read(Issuer ca, RsyncUri uri, Repositories.Source source) throws IOException {
    byte[] encoded = source.read(uri);
    Manifest manifest = Manifest.decode(encoded);
    manifest.cert().requireIssuedBy(ca.cert());
    Issuer.requireCurrent("the manifest", manifest.thisUpdate(), manifest.nextUpdate(), now);
    List<String> crls =
        manifest.files().keySet().stream().filter(name -> name.endsWith(".crl")).toList();
    check(crls.size() == 1, "a manifest must list one CRL, not " + crls.size());
    Crl crl = Crl.decode(listed(ca, manifest, crls.get(0), source));
    crl.requireIssuedBy(ca.cert());
    Issuer.requireCurrent("the CRL", crl.thisUpdate(), crl.nextUpdate(), now);
    ca.validate(manifest.cert(), crl, now);
    Map<String, Cache.Item> files = new TreeMap<>();
    for (String name : manifest.files().keySet()) {
      files.put(name, cache.put(listed(ca, manifest, name, source)));
    }
    files.put(uri.name(), cache.put(encoded));
    return new Point(manifest, crl, files);
  }

  private static byte[] listed(
      Issuer ca, Manifest manifest, String name, Repositories.Source source) throws IOException {
    try {
      byte[] content = source.read(ca.cert().repository().resolve(name));
      check(
          Storage.hash(content).equals(manifest.files().get(name)),
          "its hash is not the manifest's");
      return content;
    } catch (IOException e) {
      throw new IOException(name + ": " + Findings.reason(e), e);
    }
  }
}
