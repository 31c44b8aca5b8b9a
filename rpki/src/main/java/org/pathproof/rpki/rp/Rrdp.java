package org.pathproof.rpki.rp;

import static java.util.Objects.requireNonNull;
import static org.pathproof.rpki.object.BadObjectException.check;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Text;
import org.pathproof.rpki.object.BadObjectException;
import org.pathproof.rpki.object.RsyncUri;
import org.pathproof.rpki.object.Storage;

/**
 * Brings the cached copy of an RRDP repository up to date.
 *
 * @param began the {@link System#nanoTime} at the start of the run
 */
record Rrdp(Https https, Cache cache, Findings findings, Limits limits, long began) {
  private record Link(URI uri, String hash) {}

  private record Notification(
      RrdpXml.Header header, String etag, Link snapshot, Map<Long, Link> deltas) {}

  /** Counts across deltas, since what each one replaces stays on disk until the run ends. */
  private static final class Intake {
    long objects;
    long bytes;
  }

  Cache.Index update(URI uri) throws IOException {
    String key = "rrdp " + uri;
    Optional<Cache.Index> known =
        cache.load(key).filter(index -> index.files().values().stream().allMatch(cache::has));
    Optional<Notification> changed =
        https.getIfChanged(
            uri,
            known.map(Cache.Index::etag).orElse(""),
            Storage.MAX_OBJECT_BYTES,
            (body, etag) -> notification(uri, body, etag));
    if (changed.isEmpty()) {
      return known.orElseThrow();
    }
    Notification latest = changed.get();
    Map<String, Cache.Item> files = known.isEmpty() ? null : byDeltas(uri, known.get(), latest);
    if (files == null) {
      files = new HashMap<>();
      apply(latest.snapshot(), "snapshot", latest.header(), files, new Intake());
    }
    Cache.Index index =
        new Cache.Index(latest.header().session(), latest.header().serial(), latest.etag(), files);
    if (!known.equals(Optional.of(index))) {
      cache.save(key, index);
    }
    return index;
  }

  private static Notification notification(URI uri, InputStream body, String etag)
      throws IOException {
    List<Link> snapshots = new ArrayList<>();
    Map<Long, Link> deltas = new HashMap<>();
    RrdpXml.Header header =
        RrdpXml.read(
            body,
            "notification",
            element -> {
              Link link = new Link(URI.create(element.attribute("uri")), element.hash());
              check(
                  origin(link.uri()).equals(origin(uri)),
                  "the notification names a file on another server (RFC 9674)");
              switch (element.name()) {
                case "snapshot" -> snapshots.add(link);
                case "delta" -> deltas.put(Long.parseLong(element.attribute("serial")), link);
                default ->
                    throw new BadObjectException("unknown element " + Text.quoted(element.name()));
              }
            });
    check(snapshots.size() == 1, "a notification must name one snapshot");
    return new Notification(header, etag, snapshots.get(0), deltas);
  }

  private static String origin(URI uri) {
    int usual = "http".equals(uri.getScheme()) ? 80 : 443;
    return (uri.getScheme()
            + " "
            + uri.getHost()
            + " "
            + (uri.getPort() < 0 ? usual : uri.getPort()))
        .toLowerCase(Locale.ROOT);
  }

  /** Null if only the snapshot will do. */
  private @Nullable Map<String, Cache.Item> byDeltas(
      URI uri, Cache.Index known, Notification latest) {
    long missed = latest.header().serial() - known.serial();
    if (!latest.header().session().equals(known.session())
        || missed < 0
        || missed > Limits.DELTAS
        || !LongStream.rangeClosed(1, missed)
            .allMatch(step -> latest.deltas().containsKey(known.serial() + step))) {
      return null;
    }
    Map<String, Cache.Item> files = new HashMap<>(known.files());
    Intake intake = new Intake();
    try {
      for (long step = 1; step <= missed; step++) {
        long serial = known.serial() + step;
        apply(
            requireNonNull(latest.deltas().get(serial)),
            "delta",
            new RrdpXml.Header(known.session(), serial),
            files,
            intake);
      }
      return files;
    } catch (IOException e) {
      findings.problem(uri, Findings.reason(e) + "; loading the snapshot instead");
      return null;
    }
  }

  private void apply(
      Link link, String kind, RrdpXml.Header expected, Map<String, Cache.Item> files, Intake intake)
      throws IOException {
    limits.checkFetching(began);
    MessageDigest digest = Storage.sha256();
    RrdpXml.Header header =
        https.get(
            link.uri(),
            limits.repositoryBytes(),
            (body, etag) ->
                RrdpXml.read(
                    new DigestInputStream(body, digest),
                    kind,
                    element -> {
                      intake.objects++;
                      intake.bytes += element.text().length();
                      limits.checkRepository(intake.objects, intake.bytes);
                      change(element, files);
                    }));
    check(
        HexFormat.of().formatHex(digest.digest()).equals(link.hash()),
        "the " + kind + " does not have the hash that the notification gives");
    check(header.equals(expected), "the " + kind + " is of another session or serial");
    limits.checkRepository(files.size(), files.values().stream().mapToLong(Cache.Item::size).sum());
  }

  private void change(RrdpXml.Element element, Map<String, Cache.Item> files) throws IOException {
    boolean publish = element.name().equals("publish");
    check(
        publish || element.name().equals("withdraw"),
        "unknown element " + Text.quoted(element.name()));
    String given = element.attribute("uri");
    String uri;
    try {
      uri = RsyncUri.parse(given).toString();
    } catch (BadObjectException e) {
      findings.problem(given, e);
      return;
    }
    Cache.Item old = files.remove(uri);
    check(
        element.hash().equals(old == null ? "" : old.hash()),
        "a change to " + uri + " does not fit the cached copy");
    if (publish) {
      byte[] content = element.content();
      if (content.length > Storage.MAX_OBJECT_BYTES) {
        findings.problem(
            uri, "larger than the limit of " + Storage.MAX_OBJECT_BYTES + " bytes for an object");
      } else {
        files.put(uri, cache.put(content));
      }
    }
  }
}
