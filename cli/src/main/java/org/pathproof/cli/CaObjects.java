package org.pathproof.cli;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pathproof.model.Rpv;
import org.pathproof.rpki.ca.CertificateAuthority;
import org.pathproof.rpki.object.BadObjectException;
import org.pathproof.rpki.object.Cert;
import org.pathproof.rpki.object.Statement;
import org.pathproof.rpki.object.Statements;

/** What a CA's objects say, and what its holder should be warned of. */
final class CaObjects {
  private static final Duration NOTICE = Duration.ofDays(30);

  private CaObjects() {}

  /** By file name, oldest first. */
  static Map<String, Statement> of(CertificateAuthority ca) throws BadObjectException {
    Map<String, Statement> objects = new LinkedHashMap<>();
    for (Map.Entry<String, byte[]> object : ca.objects().entrySet()) {
      String name = object.getKey();
      objects.put(
          name,
          name.endsWith(".cer")
              ? Statements.router(Cert.decode(object.getValue()))
              : Statements.decode(name, object.getValue(), ca.rpvOid()).orElseThrow());
    }
    return objects;
  }

  /** The entries of a new RPV that can never apply, or that compete with another object's. */
  static List<String> ineffective(Statement issued, Map<String, Statement> objects, Instant now) {
    List<String> warnings = new ArrayList<>();
    for (Rpv entry : issued.rpvs()) {
      if (!entry.prefix().contains(entry.validator())) {
        warnings.add(
            "%s does not contain the validator, so its routes will not be checked; give it an RPV of its own"
                .formatted(entry.prefix()));
        continue;
      }
      objects.forEach(
          (name, other) -> {
            for (Rpv rival : other.rpvs()) {
              if (rival.prefix().equals(entry.prefix())
                  && rival.appliesTo(entry.prefix())
                  && !rival.validator().equals(entry.validator())
                  && other.cert().notAfter().isAfter(now)) {
                warnings.add(
                    "%s names the validator %s for %s, and only the lowest address is probed; to move the validator, revoke %s"
                        .formatted(name, rival.validator(), rival.prefix(), name));
              }
            }
          });
    }
    return warnings;
  }

  /** The objects that end soon, or have ended, unless a longer-lived one says the same. */
  static List<String> expiring(Map<String, Statement> objects, Instant now) {
    List<String> warnings = new ArrayList<>();
    objects.forEach(
        (name, object) -> {
          Instant end = object.cert().notAfter();
          if (end.isBefore(now.plus(NOTICE))
              && objects.values().stream().noneMatch(other -> renews(other, object))) {
            warnings.add(
                "%s %s at %s; renew it with 'pathproof rpv issue'"
                    .formatted(name, end.isAfter(now) ? "expires" : "expired", end));
          }
        });
    return warnings;
  }

  private static boolean renews(Statement newer, Statement older) {
    return newer.cert().notAfter().isAfter(older.cert().notAfter())
        && newer.lines().containsAll(older.lines());
  }
}
