package org.pathproof.rpki.ca;

import static org.pathproof.rpki.ca.CaFolder.CERT;
import static org.pathproof.rpki.ca.CaFolder.KEY;
import static org.pathproof.rpki.ca.CaFolder.require;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.PublicKey;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import net.ripe.ipresource.ImmutableResourceSet;
import net.ripe.rpki.commons.crypto.rfc3779.ResourceExtension;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Aspa;
import org.pathproof.model.Text;
import org.pathproof.model.Vrp;
import org.pathproof.net.NewKeys;
import org.pathproof.rpki.object.BadObjectException;
import org.pathproof.rpki.object.Cert;
import org.pathproof.rpki.object.PrefixRange;
import org.pathproof.rpki.object.Resources;
import org.pathproof.rpki.object.RpvContent;
import org.pathproof.rpki.object.Statements;
import org.pathproof.rpki.object.Storage;

/**
 * An open CA, which holds its folder's lock. A request that it must refuse throws {@link
 * IllegalArgumentException}.
 */
public final class CertificateAuthority implements AutoCloseable {
  private interface Maker {
    byte[] make(String name, long serial, Signer.Period period) throws IOException;
  }

  private final Path dir;
  private final FileChannel lock;
  private final Signer signer;
  private final Cert cert;
  private CaState state;

  private CertificateAuthority(Path dir, FileChannel lock, Supplier<KeyPair> keys)
      throws IOException {
    this.dir = dir;
    this.lock = lock;
    state = CaState.read(dir);
    signer = CaFolder.signer(Keys.readRsa(dir.resolve(KEY)), state, keys);
    cert = Cert.decode(Storage.readObject(dir.resolve(CERT)));
    BadObjectException.check(
        Arrays.equals(cert.keyId().toArray(), Cert.keyId(signer.key().getPublic())),
        dir.resolve(KEY) + ": not the key of " + CERT);
  }

  /** Waits while another process has the CA open. */
  public static CertificateAuthority open(Path dir) throws IOException {
    return open(dir, Keys::rsa);
  }

  /** The same, with the RSA key of each signed object taken from {@code keys}. */
  public static CertificateAuthority open(Path dir, Supplier<KeyPair> keys) throws IOException {
    require(
        Files.exists(dir.resolve(CaState.FILE)),
        dir + " holds no CA; make one with 'pathproof rpv init'");
    FileChannel lock = CaFolder.lockFile(dir);
    try {
      lock.lock();
      return new CertificateAuthority(dir, lock, keys);
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /** Like the other kinds, returns the new object's file name. */
  public String issueRpv(RpvContent content, Instant now, Duration validity) throws IOException {
    return issueSigned(
        "rpv",
        state.rpvOid(),
        content.encode(),
        PrefixRange.resources(content.prefixes()),
        now,
        validity);
  }

  public String issueRoa(long asn, List<PrefixRange> prefixes, Instant now, Duration validity)
      throws IOException {
    requireAsn(asn);
    require(!prefixes.isEmpty(), "a ROA needs at least one prefix");
    return issueSigned(
        "roa",
        Contents.ROA,
        Contents.roa(asn, prefixes),
        PrefixRange.resources(prefixes),
        now,
        validity);
  }

  public String issueAspa(Aspa aspa, Instant now, Duration validity) throws IOException {
    aspa.providers().forEach(CertificateAuthority::requireAsn);
    require(
        aspa.providers().size() <= Statements.MAX_PROVIDERS,
        "an ASPA has at most "
            + Statements.MAX_PROVIDERS
            + " providers, not "
            + aspa.providers().size());
    require(!aspa.providers().contains(aspa.customer()), "an AS cannot be its own provider");
    return issueSigned(
        "asa",
        Contents.ASPA,
        Contents.aspa(aspa),
        ImmutableResourceSet.of(Resources.of(aspa.customer())),
        now,
        validity);
  }

  /**
   * Given no key, makes one and stores it in the CA's folder under the object's name plus ".key".
   */
  public String issueRouter(long asn, @Nullable PublicKey given, Instant now, Duration validity)
      throws IOException {
    require(given == null || Statements.isRouterKey(given), "a router's key must be ECDSA P-256");
    return issue(
        "cer",
        ImmutableResourceSet.of(Resources.of(asn)),
        now,
        validity,
        (name, serial, period) ->
            signer.certifyRouter(given == null ? newRouterKey(name) : given, asn, serial, period));
  }

  private PublicKey newRouterKey(String name) throws IOException {
    KeyPair key = NewKeys.generate();
    Keys.write(dir.resolve(name + ".key"), key.getPrivate());
    return key.getPublic();
  }

  private String issueSigned(
      String extension,
      String type,
      byte[] content,
      ImmutableResourceSet claimed,
      Instant now,
      Duration validity)
      throws IOException {
    return issue(
        extension,
        claimed,
        now,
        validity,
        (name, serial, period) ->
            signer.sign(
                name, type, content, serial, period, ResourceExtension.ofResources(claimed)));
  }

  private String issue(
      String extension, ImmutableResourceSet claimed, Instant now, Duration validity, Maker maker)
      throws IOException {
    ImmutableResourceSet held = cert.resources().getResources();
    require(
        held.contains(claimed),
        "the CA does not hold " + claimed.difference(held) + "; it holds " + held);
    Signer.Period period = period(now, validity);
    long serial = state.lastSerial() + 1;
    String name = serial + "." + extension;
    List<CaState.Issued> objects = new ArrayList<>(state.objects());
    objects.add(
        new CaState.Issued(
            name,
            serial,
            period.until().getEpochSecond(),
            Base64.getEncoder().encodeToString(maker.make(name, serial, period))));
    save(state.withObjects(serial, objects, state.revoked()));
    return name;
  }

  private Signer.Period period(Instant now, Duration validity) {
    require(now.isBefore(cert.notAfter()), "the CA's certificate expired at " + cert.notAfter());
    Signer.Period asked = Signer.Period.of(now, validity);
    return asked.until().isAfter(cert.notAfter())
        ? new Signer.Period(asked.from(), cert.notAfter())
        : asked;
  }

  public void revoke(String name, Instant now) throws IOException {
    CaState.Issued object =
        state.objects().stream()
            .filter(issued -> issued.name().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "the CA has no object "
                            + Text.quoted(name)
                            + "; 'pathproof rpv show' lists them"));
    List<CaState.Revoked> revoked = new ArrayList<>(state.revoked());
    revoked.add(
        new CaState.Revoked(
            object.serial(),
            Signer.Period.of(now, Duration.ZERO).from().getEpochSecond(),
            object.expires()));
    save(
        state.withObjects(
            state.lastSerial(),
            state.objects().stream().filter(other -> !other.equals(object)).toList(),
            revoked));
  }

  /** The current objects by file name, oldest first. */
  public Map<String, byte[]> objects() {
    Map<String, byte[]> objects = new LinkedHashMap<>();
    state
        .objects()
        .forEach(
            issued -> objects.put(issued.name(), Base64.getDecoder().decode(issued.content())));
    return objects;
  }

  public String rpvOid() {
    return state.rpvOid();
  }

  /** Writes {@code out/rsync} and {@code out/rrdp}, and returns when the publication expires. */
  public Instant publish(Path out, Instant now, Duration validity) throws IOException {
    RepositoryFolder repository = RepositoryFolder.of(out, dir, signer);
    Signer.Period period =
        period(now, validity).startingAfter(Instant.ofEpochSecond(state.thisUpdate()), now);
    Map<String, String> before = state.published();
    state =
        state.withObjects(
            state.lastSerial() + 1,
            state.objects().stream()
                .filter(issued -> issued.expires() > now.getEpochSecond())
                .toList(),
            state.revoked().stream()
                .filter(entry -> entry.expires() >= period.from().getEpochSecond())
                .toList());
    Map<String, byte[]> files =
        signer.point(
            objects(), state.revoked(), state.publication() + 1, state.lastSerial(), period);
    Map<String, String> hashes = new TreeMap<>();
    files.forEach((name, content) -> hashes.put(name, Storage.hash(content)));
    // Saved first, so that no number is used twice even if writing fails.
    save(state.withPublication(period.from(), hashes));

    repository.write(state, files, before);
    return period.until();
  }

  private void save(CaState next) throws IOException {
    next.write(dir);
    state = next;
  }

  private static void requireAsn(long asn) {
    require(asn >= 0 && asn <= Vrp.MAX_ASN, "an AS number is 0 to " + Vrp.MAX_ASN + ", not " + asn);
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
