package org.pathproof.rpki.rp;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pathproof.rpki.object.RsyncUri;
import org.pathproof.rpki.object.Storage;

/** The repositories as one run sees them. Each is fetched at most once. */
final class Repositories {
  interface Source {
    byte[] read(RsyncUri uri) throws IOException;
  }

  private final @Nullable Path local;
  private final Https https;
  private final Rsync rsync;
  private final Cache cache;
  private final Findings findings;
  private final Limits limits;
  private final Map<String, Optional<Source>> fetched = new HashMap<>();
  private final long began = System.nanoTime();
  private boolean offline;

  Repositories(
      @Nullable Path local,
      Https https,
      Rsync rsync,
      Cache cache,
      Findings findings,
      Limits limits) {
    this.local = local;
    this.https = https;
    this.rsync = rsync;
    this.cache = cache;
    this.findings = findings;
    this.limits = limits;
  }

  /** From now on every repository counts as down, without a word. */
  void fetchNothing() {
    offline = true;
  }

  /** Whether a TAL's location can be tried at all. */
  boolean reaches(URI location) {
    return !offline && (local == null || location.getScheme().equals("rsync"));
  }

  /** Empty if the repository is down, which is reported. */
  Optional<byte[]> anchor(URI location) throws IOException {
    if (!location.getScheme().equals("rsync")) {
      return attempt(
          String.valueOf(location.getHost()),
          location,
          () -> https.get(location, Storage.MAX_OBJECT_BYTES, (body, etag) -> body.readAllBytes()));
    }
    RsyncUri uri = RsyncUri.parse(location.toString());
    Optional<Source> source = open(Optional.empty(), uri);
    return source.isEmpty() ? Optional.empty() : Optional.of(source.get().read(uri));
  }

  /** Empty if the repository is down, which is reported once. */
  Optional<Source> open(Optional<URI> notification, RsyncUri place) {
    if (offline) {
      return Optional.empty();
    }
    Path folder = local;
    if (folder != null) {
      return Optional.of(uri -> Storage.readObject(uri.under(folder)));
    }
    return notification
        .flatMap(uri -> once(String.valueOf(uri.getHost()), uri, () -> byRrdp(uri)))
        .or(() -> once(place.host(), place.module(), () -> byRsync(place.module())));
  }

  private Optional<Source> once(String host, Object place, Callable<Source> fetch) {
    return fetched.computeIfAbsent(place.toString(), key -> attempt(host, place, fetch));
  }

  private <T> Optional<T> attempt(String host, Object place, Callable<T> fetch) {
    try {
      limits.checkFetching(began);
      return Optional.of(fetch.call());
    } catch (Exception e) {
      findings.notFetched(host, place, e);
      return Optional.empty();
    }
  }

  private Source byRrdp(URI notification) throws IOException {
    Cache.Index index = new Rrdp(https, cache, findings, limits, began).update(notification);
    return uri -> {
      Cache.Item item = index.files().get(uri.toString());
      if (item == null) {
        throw new IOException("missing from the repository");
      }
      return cache.get(item.hash());
    };
  }

  private Source byRsync(RsyncUri module) throws IOException {
    Path folder = cache.rsyncFolder(module);
    rsync.copy(module, folder);
    Cache.markUsed(folder);
    return uri -> Storage.readObject(folder.resolve(uri.path().substring(module.path().length())));
  }
}
