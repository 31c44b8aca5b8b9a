package org.pathproof.rpki.rp;

import java.time.Instant;
import net.ripe.ipresource.ImmutableResourceSet;
import org.pathproof.rpki.object.BadObjectException;
import org.pathproof.rpki.object.Cert;
import org.pathproof.rpki.object.Crl;
import org.pathproof.rpki.object.Resources;

/**
 * A CA whose certificate is valid, with the resources that it holds or inherits.
 *
 * @param vouchedUntil when the first certificate, manifest or CRL above it expires
 */
record Issuer(Cert cert, ImmutableResourceSet resources, int depth, Instant vouchedUntil) {
  /** Checks a certificate of this CA (RFC 6487, section 7.2), and returns its resources. */
  ImmutableResourceSet validate(Cert child, Crl crl, Instant now) throws BadObjectException {
    child.requireIssuedBy(cert);
    requireCurrent("the certificate", child.notBefore(), child.notAfter(), now);
    BadObjectException.check(!crl.revokes(child), "the certificate is revoked");
    Resources.requireWithin(child.resources().getResources(), resources, "its issuer");
    return child.resources().deriveResources(resources);
  }

  static void requireCurrent(String what, Instant from, Instant until, Instant now)
      throws BadObjectException {
    if (now.isBefore(from)) {
      throw new BadObjectException(what + " is not valid before " + from);
    }
    if (!now.isBefore(until)) {
      throw new BadObjectException(what + " expired at " + until);
    }
  }
}
