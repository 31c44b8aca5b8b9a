package org.pathproof.prober;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.MessageDigest;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Text;
import org.pathproof.net.Pem;
import org.pathproof.net.TrustStores;

/**
 * Accepts a certificate that chains to a trusted CA and names the address that was dialled. The
 * JDK's signature check costs more than the rest of a probe, so chains that passed are remembered
 * by their digest. The handshake still proves each time that the server holds the key.
 */
final class ValidatorTrust extends X509ExtendedTrustManager {
  private static final int REMEMBERED_CHAINS = 100_000;
  private static final Duration REMEMBERED_FOR = Duration.ofHours(1);
  private static final int NAMES_SHOWN = 3;
  private static final int SAN_IP_ADDRESS = 7;

  private record Checked(Set<IpAddress> addresses, Instant until) {}

  private final X509TrustManager anchors;
  private final MessageDigest digest = MessageDigest.getInstance("SHA-256");
  private final Map<String, Checked> checked = new LinkedHashMap<>(16, 0.75f, true);
  private final InstantSource clock;

  private ValidatorTrust(@Nullable KeyStore store, InstantSource clock)
      throws GeneralSecurityException {
    TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
    factory.init(store);
    anchors = (X509TrustManager) factory.getTrustManagers()[0];
    this.clock = clock;
  }

  /** Trusts the certificates in the file, or without one the system's store. */
  static ValidatorTrust load(@Nullable Path file) throws IOException {
    return load(file, InstantSource.system());
  }

  static ValidatorTrust load(@Nullable Path file, InstantSource clock) throws IOException {
    try {
      KeyStore store = file == null ? null : TrustStores.store(Pem.certificates(file));
      ValidatorTrust trust = new ValidatorTrust(store, clock);
      if (trust.getAcceptedIssuers().length == 0) {
        throw new IOException("the system's trust store is empty; name a trust file");
      }
      return trust;
    } catch (GeneralSecurityException e) {
      throw new IOException("cannot load the trusted certificates: " + e.getMessage(), e);
    }
  }

  void check(X509Certificate[] chain, IpAddress validator) throws CertificateException {
    for (X509Certificate certificate : chain) {
      digest.update(certificate.getEncoded());
    }
    String key = HexFormat.of().formatHex(digest.digest());
    Instant now = clock.instant();
    Checked known = checked.get(key);
    if (known == null || now.isAfter(known.until())) {
      known = checkChain(chain, now);
      checked.put(key, known);
      if (checked.size() > REMEMBERED_CHAINS) {
        checked.remove(checked.keySet().iterator().next());
      }
    }
    if (!known.addresses().contains(validator)) {
      throw new CertificateException(
          "certificate names " + describe(known.addresses()) + ", not " + validator);
    }
  }

  /** Throws if the time is outside the certificate's validity. */
  static void checkDates(X509Certificate certificate, Instant now) throws CertificateException {
    Instant from = certificate.getNotBefore().toInstant();
    Instant until = certificate.getNotAfter().toInstant();
    if (now.isAfter(until)) {
      throw new CertificateException("certificate expired at " + until);
    }
    if (now.isBefore(from)) {
      throw new CertificateException("certificate is not valid until " + from);
    }
  }

  private Checked checkChain(X509Certificate[] chain, Instant now) throws CertificateException {
    checkDates(chain[0], now);
    try {
      // TLS 1.3 has no key exchange type; this one asks that the key may sign.
      anchors.checkServerTrusted(chain, "UNKNOWN");
    } catch (CertificateException e) {
      throw new CertificateException(explain(chain, e), e);
    }
    Instant until = now.plus(REMEMBERED_FOR);
    for (X509Certificate certificate : chain) {
      Instant expiry = certificate.getNotAfter().toInstant();
      if (expiry.isAfter(now) && expiry.isBefore(until)) {
        until = expiry;
      }
    }
    return new Checked(addresses(chain[0]), until);
  }

  private static String explain(X509Certificate[] chain, CertificateException refusal) {
    boolean otherFault =
        refusal.getCause() == null
            || (refusal.getCause() instanceof CertPathValidatorException invalid
                && invalid.getIndex() >= 0
                && invalid.getReason() != CertPathValidatorException.BasicReason.INVALID_SIGNATURE);
    return otherFault
        ? "certificate is not acceptable: " + Text.quoted(String.valueOf(refusal.getMessage()))
        : "certificate is not signed by a trusted CA (issuer %s)"
            .formatted(Text.quoted(chain[0].getIssuerX500Principal().getName()));
  }

  static Set<IpAddress> addresses(X509Certificate certificate) throws CertificateException {
    Set<IpAddress> addresses = new TreeSet<>();
    Collection<List<?>> names = certificate.getSubjectAlternativeNames();
    for (List<?> name : names == null ? List.<List<?>>of() : names) {
      // An entry with a mask is a range, which names nobody.
      if (name.get(0).equals(SAN_IP_ADDRESS)
          && name.get(1) instanceof String text
          && !text.contains("/")) {
        addresses.add(IpAddress.parse(text));
      }
    }
    return addresses;
  }

  private static String describe(Set<IpAddress> addresses) {
    if (addresses.isEmpty()) {
      return "no IP address";
    }
    int more = addresses.size() - NAMES_SHOWN;
    return addresses.stream()
        .limit(NAMES_SHOWN)
        .map(IpAddress::toString)
        .collect(Collectors.joining(", ", "", more > 0 ? " and " + more + " more" : ""));
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
      throws CertificateException {
    check(chain, IpAddress.parse(engine.getPeerHost()));
  }

  @Override
  public X509Certificate[] getAcceptedIssuers() {
    return anchors.getAcceptedIssuers();
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String authType, Socket socket)
      throws CertificateException {
    throw otherUse();
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String authType)
      throws CertificateException {
    throw otherUse();
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
      throws CertificateException {
    throw otherUse();
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String authType, Socket socket)
      throws CertificateException {
    throw otherUse();
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String authType)
      throws CertificateException {
    throw otherUse();
  }

  private static CertificateException otherUse() {
    return new CertificateException("only a validator's certificate can be checked here");
  }
}
