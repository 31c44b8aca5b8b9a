package org.pathproof.rpki.ca;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.regex.Pattern;
import net.ripe.rpki.commons.crypto.rfc3779.ResourceExtension;
import org.pathproof.model.IpAddress;
import org.pathproof.rpki.object.BadObjectException;
import org.pathproof.rpki.object.PrefixRange;
import org.pathproof.rpki.object.RpvContent;
import org.pathproof.rpki.object.RsyncUri;
import org.pathproof.rpki.object.Statement;
import org.pathproof.rpki.object.Statements;
import org.pathproof.rpki.rp.RelyingPartySettings;
import org.pathproof.testkit.FuzzTarget;

/** An input is read both as the content of an RPV and as a whole signed object. */
class RpvFuzzTest extends FuzzTarget {
  private static final String OID = RelyingPartySettings.DEFAULT_RPV_OID;
  private static final List<String> SIGNED_RANGES = List.of("203.0.113.0/24-25", "2001:db8::/33");
  private static final RpvContent SIGNED = content("203.0.113.1", SIGNED_RANGES);

  private static RpvContent content(String validator, List<String> ranges) {
    return new RpvContent(
        IpAddress.parse(validator), ranges.stream().map(PrefixRange::parse).toList());
  }

  @Override
  protected List<byte[]> seeds() throws IOException, GeneralSecurityException {
    SecureRandom repeatable = SecureRandom.getInstance("SHA1PRNG");
    repeatable.setSeed(1);
    KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
    generator.initialize(2048, repeatable);
    KeyPair key = generator.generateKeyPair();
    RsyncUri base = RsyncUri.parse("rsync://localhost/repo/");
    byte[] signed =
        new Signer(key, base.resolve("ta.cer"), base.resolve("ca/"), "", () -> key)
            .sign(
                "x.rpv",
                OID,
                SIGNED.encode(),
                2,
                Signer.Period.of(Instant.parse("2030-01-01T00:00:00Z"), Duration.ofDays(1)),
                ResourceExtension.ofResources(PrefixRange.resources(SIGNED.prefixes())));
    assertEquals(SIGNED.entries(), Statements.decode("x.rpv", signed, OID).orElseThrow().rpvs());
    return List.of(
        signed,
        SIGNED.encode(),
        content("2001:db8::1", List.of("::/0-128", "2001:db8::1/128")).encode());
  }

  @Override
  protected int shortRunInputs() {
    return 500;
  }

  @Override
  protected List<String> libraries() {
    return List.of("net.ripe", "org.bouncycastle.asn1", "org.bouncycastle.cms");
  }

  @Override
  protected void check(byte[] input) throws IOException {
    RpvContent content;
    try {
      content = RpvContent.decode(input);
    } catch (BadObjectException e) {
      checkSigned(input);
      return;
    }
    RpvContent again = RpvContent.decode(content.encode());
    assertEquals(new HashSet<>(content.entries()), new HashSet<>(again.entries()));
    assertArrayEquals(content.encode(), again.encode());
  }

  /** The fuzzer has no key, so whatever passes must say what the seed says. */
  private static void checkSigned(byte[] input) {
    Statement statement;
    try {
      statement = Statements.decode("x.rpv", input, OID).orElseThrow();
    } catch (BadObjectException e) {
      assertFalse(Pattern.compile("\\p{Cc}").matcher(e.getMessage()).find(), e.getMessage());
      return;
    }
    assertEquals(SIGNED.entries(), statement.rpvs());
  }
}
