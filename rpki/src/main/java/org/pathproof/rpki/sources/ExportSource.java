package org.pathproof.rpki.sources;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Text;
import org.pathproof.rpki.vrp.VrpExport;
import org.pathproof.rpki.vrp.Watched;

/** A file or URL with another validator's export. It keeps the last good one. */
final class ExportSource implements VrpSource {
  /** {@code writtenAt} stands in for the build time of an export that has none. */
  private record Fetch(
      @Nullable VrpExport export, @Nullable Instant writtenAt, @Nullable String fault) {}

  private final String name;
  private final Watched<VrpExport> location;
  private final @Nullable Duration maxAge;
  private final ShrinkGuard guard = new ShrinkGuard();
  private volatile Fetch latest = new Fetch(null, null, null);
  private @Nullable VrpExport inUse;
  private Instant confirmedAt = Instant.MIN;
  private RpkiData unexpired = RpkiData.EMPTY;
  private Instant nextExpiry = Instant.MIN;

  ExportSource(String name, Watched<VrpExport> location, @Nullable Duration maxAge) {
    this.name = name;
    this.location = location;
    this.maxAge = maxAge;
  }

  @Override
  public String name() {
    return name;
  }

  /** May take long, so it has a thread of its own. Returns whether it succeeded. */
  boolean fetch(Instant now) {
    Fetch before = latest;
    try {
      VrpExport export = location.readIfChanged();
      Instant modifiedAt = location.modifiedAt();
      latest =
          new Fetch(
              export != null ? export : before.export,
              modifiedAt != null && modifiedAt.isBefore(now) ? modifiedAt : now,
              null);
    } catch (IOException | RuntimeException e) {
      latest =
          new Fetch(
              before.export,
              before.writtenAt,
              Text.printable(Objects.requireNonNullElse(e.getMessage(), e.toString())));
    }
    return latest.fault == null;
  }

  @Override
  public Reading read(Instant now) {
    Fetch fetch = latest;
    String problem =
        fetch.export == null ? null : consider(fetch.export, requireNonNull(fetch.writtenAt), now);
    problem = fetch.fault != null ? fetch.fault : problem;
    if (inUse == null || isTooOld(confirmedAt, now)) {
      return new Reading(null, inUse == null ? null : confirmedAt, problem);
    }
    if (!now.isBefore(nextExpiry)) {
      unexpired = inUse.validAt(maxAge == null ? Instant.MIN : now);
      nextExpiry = maxAge == null ? Instant.MAX : inUse.nextExpiryAfter(now);
    }
    return new Reading(
        unexpired, confirmedAt, problem == null ? null : problem + "; its last good data is kept");
  }

  /** Takes an export into use, or returns why not. */
  private @Nullable String consider(VrpExport export, Instant writtenAt, Instant now) {
    Instant builtAt = Objects.requireNonNullElse(export.builtAt(), writtenAt);
    if (isTooOld(builtAt, now)) {
      return "its data is of "
          + builtAt.truncatedTo(ChronoUnit.SECONDS)
          + ", which is older than rpki.max-age ("
          + requireNonNull(maxAge).toString().substring(2).toLowerCase(Locale.ROOT)
          + "); check the validator that writes it, or set max-age to 'off' to replay old data";
    }
    String objection =
        guard.objection(
            inUse == null || isTooOld(confirmedAt, now) ? 0 : inUse.size(), export.size(), now);
    if (objection == null) {
      nextExpiry = export == inUse ? nextExpiry : Instant.MIN;
      inUse = export;
      confirmedAt = builtAt;
    }
    return objection;
  }

  private boolean isTooOld(Instant time, Instant now) {
    return maxAge != null && time.isBefore(now.minus(maxAge));
  }
}
