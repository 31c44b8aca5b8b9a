package org.pathproof.attestation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.AsPath;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;

class VerifierTest {
  private static final Prefix P = Prefix.parse("203.0.113.0/24");
  private static final AsPath PATH = AsPath.sequence(1, 2);

  private final List<Prefix> changed = new ArrayList<>();
  private final Vouchers vouchers = new Vouchers(prefixes -> {});
  private final Verifier verifier = new Verifier(1, vouchers, Duration.ofSeconds(60), changed::add);

  private void checkpoint(long second) {
    vouchers.caughtUp(true, second * 1000);
    verifier.advance();
  }

  private void vouch(Prefix prefix, AsPath path, boolean partial) {
    vouchers.add(List.of(new Entry(prefix, List.of(new PathClaim(path, partial)))), 500_000);
  }

  private String status() {
    return verifier.status(P, PATH).status().toString();
  }

  private void forge() {
    checkpoint(1);
    verifier.review(P, List.of(PATH), 1_000);
    checkpoint(61);
  }

  @Test
  void prependsAreNoDifference() {
    vouch(P, PATH, false);
    assertThat(verifier.status(P, AsPath.sequence(1, 1, 1, 2, 2)).status()).hasToString("attested");
    assertThat(verifier.status(P, AsPath.sequence(1, 3, 2)).status()).hasToString("unattested");
    vouch(P, PATH, true);
    assertThat(status()).isEqualTo("partial");
  }

  @Test
  void aPathIsForgedOnlyOnceTheSignerHasSpokenAfterTheGraceTime() {
    checkpoint(1);
    verifier.review(P, List.of(PATH), 1_000);
    checkpoint(60);
    verifier.review(P, List.of(PATH), 900_000);
    verifier.advance();
    assertThat(status()).isEqualTo("unattested");
    checkpoint(61);
    assertThat(status()).isEqualTo("forged");
    assertThat(changed).containsExactly(P);
  }

  @Test
  void theGraceTimeStartsWhenTheAttestationGoes() {
    vouch(P, PATH, false);
    checkpoint(1);
    verifier.review(P, List.of(PATH), 1_000);
    vouch(P, AsPath.sequence(1, 3, 2), false);
    verifier.review(P, List.of(PATH), 300_000);
    checkpoint(359);
    assertThat(status()).isEqualTo("unattested");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSignerThatIsGoneOrUnsureForgesNothing(boolean gone) {
    forge();
    if (gone) {
      vouchers.disconnected();
    } else {
      vouchers.caughtUp(false, 62_000);
    }
    verifier.advance();
    assertThat(status()).isEqualTo("unattested");
    assertThat(changed).containsExactly(P, P);
    vouchers.caughtUp(true, 900_000);
    assertThat(verifier.advance()).as("all must be reviewed").isTrue();
    assertThat(status()).isEqualTo("unattested");
  }

  @Test
  void aSignerThatVouchesForFewOfItsRoutesIsNotBelieved() {
    forge();
    IntStream.range(0, 36)
        .forEach(i -> verifier.review(Prefix.of(IpAddress.ipv4(i), 32), List.of(PATH), 61_000));
    checkpoint(200);
    assertThat(status()).isEqualTo("unattested");
    IntStream.range(100, 140).forEach(i -> vouch(Prefix.of(IpAddress.ipv4(i), 32), PATH, false));
    checkpoint(201);
    assertThat(verifier.forged()).isEqualTo(37);
  }

  @Test
  void anAttestationOutlivesItsConnectionButNotItsTime() {
    vouch(P, PATH, false);
    vouchers.disconnected();
    vouchers.expire(499_999);
    assertThat(status()).isEqualTo("attested");
    vouchers.expire(500_000);
    assertThat(status()).isEqualTo("unattested");
  }

  @Test
  void whatOurOwnRouterPutsInFrontForgesNothing() {
    vouch(P, PATH, false);
    AsPath withLocalAs = AsPath.sequence(9, 8, 1, 2);
    AsPath shortened = AsPath.sequence(9, 1);
    checkpoint(1);
    verifier.review(P, List.of(withLocalAs, shortened), 1_000);
    checkpoint(61);
    assertThat(verifier.status(P, withLocalAs).status()).hasToString("partial");
    assertThat(verifier.status(P, shortened).status()).hasToString("forged");
    assertThat(verifier.forged()).isEqualTo(1);
  }

  @Test
  void theNeighborsOwnDefaultRouteIsNeverForged() {
    Prefix all = Prefix.parse("0.0.0.0/0");
    checkpoint(1);
    verifier.review(all, List.of(AsPath.sequence(1, 1), PATH), 1_000);
    checkpoint(61);
    assertThat(verifier.status(all, AsPath.sequence(1, 1)).status()).hasToString("unattested");
    assertThat(verifier.status(all, PATH).status()).hasToString("forged");
  }

  @Test
  void aFamilyThatTheSignerDoesNotSeeIsNotForged() {
    Prefix six = Prefix.parse("2001:db8::/32");
    vouch(Prefix.parse("198.51.100.0/24"), PATH, false);
    forge();
    verifier.review(six, List.of(PATH), 61_000);
    checkpoint(200);
    assertThat(verifier.status(six, PATH).status()).hasToString("unattested");
    assertThat(verifier.distrusted()).containsExactly(Family.IPV6);
    assertThat(status()).isEqualTo("forged");

    vouch(Prefix.parse("3fff::/20"), PATH, false);
    checkpoint(201);
    assertThat(verifier.status(six, PATH).status()).hasToString("forged");
  }
}
