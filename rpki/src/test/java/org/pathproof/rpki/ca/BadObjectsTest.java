package org.pathproof.rpki.ca;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.rpki.ca.Fixtures.DAY;
import static org.pathproof.rpki.ca.Fixtures.HELD;
import static org.pathproof.rpki.ca.Fixtures.NOW;
import static org.pathproof.rpki.ca.Fixtures.OID;
import static org.pathproof.rpki.ca.Fixtures.OTHER_KEY;
import static org.pathproof.rpki.ca.Fixtures.ROOT_KEY;
import static org.pathproof.rpki.ca.Fixtures.RPV;
import static org.pathproof.rpki.ca.Fixtures.YEAR;
import static org.pathproof.rpki.ca.Fixtures.ranges;
import static org.pathproof.rpki.ca.Fixtures.validateLocal;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import net.ripe.rpki.commons.crypto.rfc3779.ResourceExtension;
import org.bouncycastle.asn1.DERBitString;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.model.IpAddress;
import org.pathproof.model.WholeFile;
import org.pathproof.rpki.object.AddressBlocks;
import org.pathproof.rpki.object.Resources;
import org.pathproof.rpki.object.RpvContent;
import org.pathproof.rpki.object.RsyncUri;
import org.pathproof.rpki.object.Storage;
import org.pathproof.rpki.object.Tal;
import org.pathproof.rpki.rp.Validation;

/** Repositories that the CA would refuse to write, signed directly. */
class BadObjectsTest {
  private static final Signer.Period CURRENT = Signer.Period.of(NOW, DAY);
  private static final RpvContent SECOND =
      new RpvContent(IpAddress.parse("2001:db8::1"), ranges("2001:db8::/32"));

  @TempDir Path dir;
  private Signer root;
  private final Map<String, byte[]> objects = new TreeMap<>();

  private static Signer signer(KeyPair key, String name) throws IOException {
    RsyncUri base = RsyncUri.parse("rsync://localhost/repo/");
    return new Signer(
        key, base.resolve(name + ".cer"), base.resolve(name + "/"), "", () -> OTHER_KEY);
  }

  private static ResourceExtension holding(String... items) {
    return ResourceExtension.ofResources(Resources.parse(List.of(items)));
  }

  private Path file(String name) {
    return dir.resolve("out/rsync/localhost/repo").resolve(name);
  }

  private void publish(Signer ca, Map<String, byte[]> files, long number) throws IOException {
    List<CaState.Revoked> revoked =
        List.of(new CaState.Revoked(66, CURRENT.from().getEpochSecond(), 0));
    for (var entry : ca.point(files, revoked, number, 1000 + number, CURRENT).entrySet()) {
      WholeFile.writePublic(
          ca.folder().resolve(entry.getKey()).under(dir.resolve("out/rsync")), entry.getValue());
    }
  }

  private static byte[] second(Signer ca, long serial, Signer.Period period, String held)
      throws IOException {
    return ca.sign("x.rpv", OID, SECOND.encode(), serial, period, holding(held));
  }

  @BeforeEach
  void anchor() throws IOException {
    root = signer(ROOT_KEY, "ta");
    WholeFile.writePublic(
        file("ta.cer"),
        root.certifyCa(root, 1, Signer.Period.of(NOW, YEAR), holding(HELD.toArray(String[]::new))));
    Files.writeString(
        dir.resolve("ta.tal"),
        new Tal(List.of(URI.create(root.location().toString())), ROOT_KEY.getPublic()).text());
    objects.put(
        "good.rpv",
        root.sign("good.rpv", OID, RPV.encode(), 2, CURRENT, holding("203.0.113.0/24")));
  }

  @Test
  void eachBadObjectIsSkippedWithItsRule() throws IOException {
    Map<String, byte[]> bad = new LinkedHashMap<>();
    String v6 = "2001:db8::/32";
    byte[] sound = second(root, 3, CURRENT, v6);
    byte[] altered = sound.clone();
    altered[altered.length - 1] ^= 1;
    byte[] outside =
        AddressBlocks.sequence(
                new DERBitString(new byte[] {10, 0, 0, 1}), AddressBlocks.encode(SECOND.prefixes()))
            .getEncoded();
    bad.put("damaged", Arrays.copyOf(sound, 300));
    bad.put("cms.signature", altered);
    bad.put("is revoked", second(root, 66, CURRENT, v6));
    bad.put("expired at", second(root, 4, Signer.Period.of(NOW.minus(YEAR), DAY), v6));
    bad.put("not valid before", second(root, 5, Signer.Period.of(NOW.plus(DAY), DAY), v6));
    bad.put("its issuer does not hold", second(root, 6, CURRENT, "2001:db8::/31"));
    bad.put("its certificate does not hold", second(root, 7, CURRENT, "2001:db8::/33"));
    bad.put("another issuer", second(signer(OTHER_KEY, "ta"), 8, CURRENT, v6));
    bad.put(
        "signature is not its issuer's",
        second(
            signer(new KeyPair(ROOT_KEY.getPublic(), OTHER_KEY.getPrivate()), "ta"),
            9,
            CURRENT,
            v6));
    bad.put(
        "not the RPV type",
        root.sign("x.rpv", "1.3.6.1.3.1", SECOND.encode(), 10, CURRENT, holding(v6)));
    bad.put(
        "may not inherit",
        root.sign("x.rpv", OID, SECOND.encode(), 11, CURRENT, ResourceExtension.allInherited()));
    bad.put(
        "within one of the prefixes", root.sign("x.rpv", OID, outside, 12, CURRENT, holding(v6)));
    List<String> rules = List.copyOf(bad.keySet());
    rules.forEach(rule -> objects.put("bad" + rules.indexOf(rule) + ".rpv", bad.get(rule)));
    publish(root, objects, 1);

    Validation result = validateLocal(dir, NOW);
    assertThat(result.problems()).hasSameSizeAs(rules);
    rules.forEach(
        rule ->
            assertThat(result.problems())
                .anySatisfy(
                    line ->
                        assertThat(line).contains("/bad" + rules.indexOf(rule) + ".rpv: ", rule)));
    assertThat(result.rpvs()).containsExactlyElementsOf(RPV.entries());
  }

  @ParameterizedTest
  @CsvSource({
    "missing, no such file",
    "altered, hash is not",
    "oversized, larger than the limit",
    "replayed, number is not above"
  })
  void aBrokenPointKeepsItsLastGoodDataUntilThatExpires(String fault, String rule)
      throws IOException {
    publish(root, objects, 2);
    assertThat(validateLocal(dir, NOW).problems()).isEmpty();
    objects.put("x.rpv", second(root, 3, CURRENT, "2001:db8::/32"));
    publish(root, objects, fault.equals("replayed") ? 1 : 3);
    switch (fault) {
      case "missing" -> Files.delete(file("ta/x.rpv"));
      case "altered" -> Files.writeString(file("ta/x.rpv"), "x");
      case "oversized" -> Files.write(file("ta/x.rpv"), new byte[Storage.MAX_OBJECT_BYTES + 1]);
      default -> {}
    }
    Validation result = validateLocal(dir, NOW);
    assertThat(result.problems().get(0)).contains(rule);
    assertThat(result.complete()).isTrue();
    assertThat(result.rpvs()).containsExactlyElementsOf(RPV.entries());

    Validation stale = validateLocal(dir, NOW.plus(DAY));
    assertThat(stale.complete()).isFalse();
    assertThat(stale.rpvs()).isEmpty();
  }

  @Test
  void aChainInheritsResourcesAndEndsAtTheDepthLimit() throws IOException {
    Signer parent = root;
    for (int depth = 1; depth <= 33; depth++) {
      Signer child = signer(ROOT_KEY, "ca" + depth);
      objects.put(
          "child.cer",
          parent.certifyCa(child, 100 + depth, CURRENT, ResourceExtension.allInherited()));
      if (depth == 33) {
        objects.put("x.rpv", second(parent, 3, CURRENT, "2001:db8::/32"));
      }
      publish(parent, objects, 1);
      objects.clear();
      parent = child;
    }
    Validation result = validateLocal(dir, NOW);
    assertThat(result.problems())
        .singleElement()
        .asString()
        .contains("ca32/child.cer", "limit of 32");
    assertThat(result.rpvs()).hasSize(2);
  }

  @Test
  void anAnchorMustHaveTheKeyOfTheTal() throws IOException {
    publish(root, objects, 1);
    Files.writeString(
        dir.resolve("ta.tal"),
        new Tal(List.of(URI.create(root.location().toString())), OTHER_KEY.getPublic()).text());
    Validation result = validateLocal(dir, NOW);
    assertThat(result.complete()).isFalse();
    assertThat(result.problems().get(0)).contains("not the TAL's");
  }
}
