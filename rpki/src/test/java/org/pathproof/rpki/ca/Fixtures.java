package org.pathproof.rpki.ca;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.ripe.rpki.commons.crypto.rfc3779.ResourceExtension;
import org.pathproof.model.IpAddress;
import org.pathproof.model.WholeFile;
import org.pathproof.rpki.object.PrefixRange;
import org.pathproof.rpki.object.Resources;
import org.pathproof.rpki.object.RpvContent;
import org.pathproof.rpki.object.RsyncUri;
import org.pathproof.rpki.object.Tal;
import org.pathproof.rpki.rp.RelyingParty;
import org.pathproof.rpki.rp.RelyingPartySettings;
import org.pathproof.rpki.rp.Validation;

/** What the tests of CAs and relying parties share. */
public final class Fixtures {
  public static final String OID = RelyingPartySettings.DEFAULT_RPV_OID;

  @SuppressWarnings("TimeInStaticInitializer") // rpki-client goes by the real clock.
  public static final Instant NOW = Instant.now().truncatedTo(ChronoUnit.SECONDS);

  public static final Duration DAY = Duration.ofDays(1);
  public static final Duration YEAR = Duration.ofDays(365);
  public static final List<String> HELD = List.of("203.0.113.0/24", "2001:db8::/32", "AS65005");
  public static final RpvContent RPV =
      new RpvContent(IpAddress.parse("203.0.113.1"), ranges("203.0.113.0/24-25"));

  // Making an RSA key costs more than most tests do, so they share these.
  static final KeyPair ROOT_KEY = Keys.rsa();
  static final KeyPair OTHER_KEY = Keys.rsa();

  private Fixtures() {}

  /** A new CA that holds {@link #HELD}, and gives all its objects the same key. */
  public static CertificateAuthority newCa(Path dir, String rsyncUri, String rrdpUri)
      throws IOException {
    CaFolder.create(dir, HELD, rsyncUri, rrdpUri, OID, NOW, YEAR, () -> ROOT_KEY);
    return CertificateAuthority.open(dir, () -> OTHER_KEY);
  }

  /**
   * Writes {@code dir/ta.tal} and {@code dir/out/rsync}: a chain of CAs, each with an RPV for a
   * validator of its own.
   */
  public static void writeChain(Path dir, List<Duration> certificates, List<Duration> manifests)
      throws IOException {
    RsyncUri base = RsyncUri.parse("rsync://localhost/repo/");
    List<Signer> chain = new ArrayList<>();
    for (int i = 0; i < certificates.size(); i++) {
      String location = i == 0 ? "ta.cer" : "ca" + (i - 1) + "/child.cer";
      chain.add(
          new Signer(
              ROOT_KEY, base.resolve(location), base.resolve("ca" + i + "/"), "", () -> OTHER_KEY));
    }
    Path out = dir.resolve("out/rsync");
    ResourceExtension held =
        ResourceExtension.ofResources(Resources.parse(List.of("203.0.113.0/24")));
    Signer root = chain.get(0);
    WholeFile.writePublic(
        root.location().under(out),
        root.certifyCa(root, 1, Signer.Period.of(NOW, certificates.get(0)), held));
    Files.writeString(
        dir.resolve("ta.tal"),
        new Tal(List.of(URI.create(root.location().toString())), ROOT_KEY.getPublic()).text());
    for (int i = 0; i < chain.size(); i++) {
      Signer ca = chain.get(i);
      Map<String, byte[]> objects = new TreeMap<>();
      RpvContent rpv = new RpvContent(IpAddress.parse("203.0.113." + i), RPV.prefixes());
      objects.put(
          "x.rpv", ca.sign("x.rpv", OID, rpv.encode(), 2, Signer.Period.of(NOW, YEAR), held));
      if (i + 1 < chain.size()) {
        objects.put(
            "child.cer",
            ca.certifyCa(
                chain.get(i + 1), 3, Signer.Period.of(NOW, certificates.get(i + 1)), held));
      }
      for (var file :
          ca.point(objects, List.of(), 1, 4, Signer.Period.of(NOW, manifests.get(i))).entrySet()) {
        WholeFile.writePublic(ca.folder().resolve(file.getKey()).under(out), file.getValue());
      }
    }
  }

  static List<PrefixRange> ranges(String... texts) {
    return Stream.of(texts).map(PrefixRange::parse).toList();
  }

  /** Validates {@code dir/out/rsync} against {@code dir/ta.tal}. */
  public static Validation validateLocal(Path dir, Instant now) throws IOException {
    return validate(dir, dir.resolve("out/rsync"), false, now);
  }

  static Validation validate(Path dir, Path local, boolean allowPrivate, Instant now)
      throws IOException {
    try (RelyingParty party =
        new RelyingParty(
            RelyingPartySettings.read(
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
