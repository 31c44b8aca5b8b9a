package org.pathproof.rpki.ca;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;
import org.pathproof.model.IpAddress;
import org.pathproof.rpki.object.PrefixRange;
import org.pathproof.rpki.object.RpvContent;
import org.pathproof.rpki.rp.RelyingParty;
import org.pathproof.rpki.rp.RelyingPartySettings;
import org.pathproof.rpki.rp.Validation;

/** What the tests of CAs and relying parties share. */
final class Fixtures {
  static final String OID = RelyingPartySettings.DEFAULT_RPV_OID;

  @SuppressWarnings("TimeInStaticInitializer") // rpki-client goes by the real clock.
  static final Instant NOW = Instant.now().truncatedTo(ChronoUnit.SECONDS);

  static final Duration DAY = Duration.ofDays(1);
  static final Duration YEAR = Duration.ofDays(365);
  static final List<String> HELD = List.of("203.0.113.0/24", "2001:db8::/32", "AS65005");
  static final RpvContent RPV =
      new RpvContent(IpAddress.parse("203.0.113.1"), ranges("203.0.113.0/24-25"));

  private Fixtures() {}

  static List<PrefixRange> ranges(String... texts) {
    return Stream.of(texts).map(PrefixRange::parse).toList();
  }

  /** Validates {@code dir/out/rsync} against {@code dir/ta.tal}. */
  static Validation validateLocal(Path dir, Instant now) throws IOException {
    return validate(dir, dir.resolve("out/rsync"), false, now);
  }

  static Validation validate(Path dir, Path local, boolean allowPrivate, Instant now)
      throws IOException {
    try (RelyingParty party =
        new RelyingParty(
            new RelyingPartySettings(
                List.of(dir.resolve("ta.tal")),
                dir.resolve("cache"),
                local,
                OID,
                allowPrivate,
                null))) {
      return party.run(now);
    }
  }
}
