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

  /** Whether a TAL's location can be tried at all. */
  boolean reaches(URI location) {
    return local == null || location.getScheme().equals("rsync");
  }

  byte[] anchor(URI location) throws IOException {
    if (!location.getScheme().equals("rsync")) {
      limits.checkFetching(began);
      return https.get(location, Storage.MAX_OBJECT_BYTES, (body, etag) -> body.readAllBytes());
    }
    RsyncUri uri = RsyncUri.parse(location.toString());
    return open(Optional.empty(), uri)
        .orElseThrow(() -> new IOException("cannot be fetched"))
        .read(uri);
  }

  /** Empty if the repository is down, which is reported once. */
  Optional<Source> open(Optional<URI> notification, RsyncUri place) {
    Path folder = local;
    if (folder != null) {
      return Optional.of(uri -> Storage.readObject(uri.under(folder)));
    }
    return notification
        .flatMap(uri -> once(uri.toString(), () -> byRrdp(uri)))
        .or(() -> once(place.module().toString(), () -> byRsync(place.module())));
  }

  private Optional<Source> once(String name, Callable<Source> fetch) {
    return fetched.computeIfAbsent(
        name,
        key -> {
          try {
            limits.checkFetching(began);
            return Optional.of(fetch.call());
          } catch (Exception e) {
            findings.problem(name, "not fetched: " + Findings.reason(e));
            return Optional.empty();
          }
        });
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
