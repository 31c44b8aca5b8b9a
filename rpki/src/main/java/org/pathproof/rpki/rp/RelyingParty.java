package org.pathproof.rpki.rp;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.pathproof.rpki.object.Tal;

/** Fetches and validates the trees of some trust anchors. One cache serves one relying party. */
public final class RelyingParty implements AutoCloseable {
  private final RelyingPartySettings settings;
  private final Limits limits;
  private final Https https;
  private final Rsync rsync;
  private volatile boolean closed;

  /** Touches neither the network nor the cache. */
  public RelyingParty(RelyingPartySettings settings) throws IOException {
    this(settings, Limits.DEFAULT);
  }

  RelyingParty(RelyingPartySettings settings, Limits limits) throws IOException {
    this.settings = settings;
    this.limits = limits;
    AddressGuard guard = new AddressGuard(settings.allowPrivate());
    https = new Https(guard, settings.httpsTrust(), limits);
    rsync = new Rsync(guard, limits);
  }

  /** Blocks. Faults of repositories and of the cache become problems in the result. */
  public Validation run(Instant now) {
    return run(now, true);
  }

  /**
   * The last good copies alone. Empty unless each TAL has one, and where nothing is ever fetched.
   */
  public Optional<Validation> runFromCache(Instant now) {
    return settings.localRepository() != null
        ? Optional.empty()
        : Optional.of(run(now, false)).filter(Validation::complete);
  }

  private synchronized Validation run(Instant now, boolean fetch) {
    Findings findings = new Findings();
    Cache cache = new Cache(settings.cacheDir());
    Repositories repositories =
        new Repositories(settings.localRepository(), https, rsync, cache, findings, limits);
    if (!fetch) {
      repositories.fetchNothing();
    }
    TrustAnchors anchors = new TrustAnchors(repositories, cache, findings, now);
    PublicationPoints points = new PublicationPoints(repositories, cache, findings, now);
    boolean complete = true;
    for (Map.Entry<Path, Tal> tal : settings.tals().entrySet()) {
      try {
        complete &=
            !stopped()
                && new TreeWalk(points, settings.rpvOid(), limits, this::stopped)
                    .walk(anchors.find(tal.getValue()));
      } catch (IOException | RuntimeException e) {
        findings.problem(tal.getKey(), e);
        complete = false;
      }
    }
    try {
      if (fetch && !stopped()) {
        cache.sweep();
      }
    } catch (IOException | RuntimeException e) {
      findings.problem(settings.cacheDir(), e);
    }
    return findings.finish(complete);
  }

  private boolean stopped() {
    return closed || Thread.currentThread().isInterrupted();
  }

  /** Ends a run in another thread early, with a result that is not complete. */
  @Override
  public void close() {
    closed = true;
    https.close();
    rsync.close();
  }
}
