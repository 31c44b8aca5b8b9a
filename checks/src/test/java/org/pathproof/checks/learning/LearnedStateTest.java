package org.pathproof.checks.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pathproof.model.AsPath;
import org.pathproof.model.Egress;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeTarget;

class LearnedStateTest {
  private static final Prefix PREFIX = Prefix.parse("20.0.0.0/16");
  private static final Prefix LONG = Prefix.parse("2a00::/64");
  private static final int[] HOPS = {1, 2, 3};
  private static final long PATH =
      VerifiedPaths.key(
          PREFIX,
          IpAddress.parse("192.0.2.2"),
          AsPath.sequence(1, 2, 3),
          new ProbeTarget(Egress.via(IpAddress.parse("192.0.2.2")), IpAddress.parse("20.0.0.1")));

  /** {@link #sample} as format 1 was first written. Every later release must read it. */
  private static final String FORMAT_1 =
      """
      cGF0aHByb29mIG1vZGVsCgAAAAEAAAAAAG3dAAAAAAAANu6AAAAAAAAAAAAAAAACAAAAAgAAAAP/////AAAAAAAA
      AAEAAAAC/////wAAAAAAAAAByCOfj+q3YNv/////AAAAAAAAAAEAAAAAAAAACf////8AAAAAAAAAAQAAAAAAAABN
      AAAcIAAAHCAAAAADLMPZokwl4EMAAAAFAAAcIBQAAAAAAAAQAAAAA4AAAAAmM5gzUJXESwAAAARAABwgAAAAASYz
      mDNQlcRLAAAAAAAAHCAAAAABFAAAAAAAABAAAAAAAAAAAgAAAAFHAZDoop8CKQAAAAAAABOI8hGXPg==
      """;

  private static LearnedState empty() {
    return LearnedState.empty(LearningSettings.DEFAULTS, Duration.ofDays(1));
  }

  private static LearnedState sample() {
    LearnedState knowledge = empty();
    RoutingModel model = knowledge.model();
    model.seePath(HOPS, Trust.TRUSTED);
    model.seeOrigin(PREFIX, 3, true, Trust.TRUSTED);
    model.seeTransparent(9);
    model.watched(Duration.ofHours(2).toMillis());
    model.seeOrigin(PREFIX, 4, false, Trust.PROBATION);
    model.seeOrigin(LONG, 5, false, Trust.TRUSTED);
    model.seeAlert(77);
    knowledge.verified().worked(PATH, 5_000);
    return knowledge;
  }

  private static void assertIsSample(byte[] bytes) throws IOException {
    LearnedState knowledge = empty();
    knowledge.decode(bytes);
    RoutingModel model = knowledge.model();
    assertThat(model.summary()).isEqualTo(new ModelSummary(3, 2, 0, 3, null));
    assertThat(model.knowsSequence(HOPS, 1)).isTrue();
    assertThat(model.owners().of(PREFIX))
        .containsExactly(new Owner(3, true, null, 0), new Owner(4, false, 7200, 7200));
    assertThat(model.owners().owns(LONG, 5)).isTrue();
    assertThat(model.seeTransparent(9)).isTrue();
    assertThat(knowledge.verified().remembers(PATH, 6_000)).isTrue();
    model.watched(Duration.ofDays(30).toMillis());
    assertThat(List.of(model.seeAlert(77), model.seeAlert(78))).containsExactly(true, false);
  }

  @Test
  void readsWhatItWrites() throws IOException {

    assertIsSample(sample().encode());
  }

  @Test
  void readsFormat1() throws IOException {
    assertIsSample(Base64.getMimeDecoder().decode(FORMAT_1));
  }

  @Test
  void refusesEveryCutAndEveryFlippedByte() {
    byte[] good = sample().encode();
    for (int at = 0; at < good.length; at++) {
      byte[] cut = Arrays.copyOf(good, at);
      byte[] flipped = good.clone();
      flipped[at] ^= 0x10;
      assertThatThrownBy(() -> empty().decode(cut)).isInstanceOf(IOException.class);
      assertThatThrownBy(() -> empty().decode(flipped)).isInstanceOf(IOException.class);
    }
  }
}
