package org.pathproof.rpki.rp;

import static org.pathproof.rpki.object.BadObjectException.check;

import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import org.pathproof.rpki.object.BadObjectException;
import org.pathproof.rpki.object.Cert;
import org.pathproof.rpki.object.Storage;
import org.pathproof.rpki.object.Tal;

/** Finds the certificate that a TAL names, or else the last good one. */
record TrustAnchors(Repositories repositories, Cache cache, Findings findings, Instant now) {
  private static final String FILE = "ta.cer";

  Issuer find(Tal tal) throws IOException {
    String key = "anchor " + Storage.hash(tal.key().getEncoded());
    for (URI location : tal.locations().stream().filter(repositories::reaches).toList()) {
      try {
        byte[] encoded = repositories.anchor(location).orElse(null);
        if (encoded == null) {
          continue;
        }
        Issuer anchor = validate(tal, encoded);
        cache.save(key, Cache.Index.of(Map.of(FILE, cache.put(encoded))));
        return anchor;
      } catch (IOException | RuntimeException e) {
        findings.problem(location, e);
      }
    }
    Cache.Item last =
        cache
            .load(key)
            .map(index -> index.files().get(FILE))
            .orElseThrow(() -> new IOException("no valid trust anchor certificate was found"));
    return validate(tal, cache.get(last.hash()));
  }

  private Issuer validate(Tal tal, byte[] encoded) throws BadObjectException {
    Cert cert = Cert.decode(encoded);
    check(
        Arrays.equals(cert.x509().getPublicKey().getEncoded(), tal.key().getEncoded()),
        "the certificate's key is not the TAL's");
    check(
        cert.isCa() && !cert.resources().isResourceSetInherited(),
        "a trust anchor must be a CA that inherits no resources");
    cert.requireIssuedBy(cert);
    Issuer.requireCurrent("the trust anchor", cert.notBefore(), cert.notAfter(), now);
    return new Issuer(cert, cert.resources().getResources(), 0, Instant.MAX);
  }
}
