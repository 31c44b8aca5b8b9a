package org.pathproof.agent.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.model.AsPath;
import org.pathproof.model.Bytes;
import org.pathproof.model.IpAddress;
import org.pathproof.model.LargeCommunity;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.View;
import org.pathproof.policy.readback.Refreshes;
import org.pathproof.policy.verdict.CheckRequest;
import org.pathproof.policy.verdict.FinishedProbe;
import org.pathproof.policy.verdict.SavedPrefix;
import org.pathproof.policy.verdict.SavedVerdict;
import org.pathproof.rtr.RtrPosition;

class VerdictFileTest {
  private static final Checkpoint POSITION =
      new Checkpoint(
          new RtrPosition(65535, 4_000_000_000L, -5),
          new Refreshes.Owed(9, List.of(IpAddress.parse("192.0.2.2"))));
  private static final Checkpoint NOWHERE = new Checkpoint(null, new Refreshes.Owed(0, List.of()));
  private static final SavedPrefix FULL =
      new SavedPrefix(
          Prefix.parse("2001:db8:a::/48"),
          List.of(
              new SavedPrefix.Path(
                  new Peer(Peer.Type.LOCAL_INSTANCE, 0, IpAddress.parse("2001:db8::2")),
                  4_200_000_000L,
                  IpAddress.parse("2001:db8::1"),
                  View.POST,
                  -1,
                  new PathAttributes(
                      2,
                      new AsPath.Builder()
                          .add(4_200_000_000L)
                          .segment(AsPath.SET)
                          .add(1)
                          .add(2)
                          .build(),
                      IpAddress.parse("fe80::2"),
                      0xffffffffL,
                      200,
                      List.of(-255),
                      List.of(new LargeCommunity(-1, 0, 7)),
                      Bytes.copyOf(new byte[] {64, 6, 0}, 0, 3)),
                  new SavedVerdict(
                      new CheckRequest(CheckRequest.Source.RPV, IpAddress.parse("2001:db8:a::1")),
                      true,
                      5,
                      new FinishedProbe(6, ProbeResult.reached("echo ü", Duration.ofNanos(7))),
                      List.of(1L, 2L)),
                  "a bogon",
                  true)));
  private static final SavedPrefix BARE =
      new SavedPrefix(
          Prefix.parse("203.0.113.0/24"),
          List.of(
              new SavedPrefix.Path(
                  Peer.global(IpAddress.parse("192.0.2.2")),
                  65001,
                  null,
                  View.PRE,
                  0,
                  PathAttributes.of(AsPath.EMPTY, null),
                  null,
                  null,
                  false)));

  /**
   * {@link #FULL} and {@link #BARE} as format 1 stores them. Every later version must read this.
   */
  private static final String FORMAT_1 =
      """
      cGF0aHByb29mIHZlcmRpY3RzCgAAAAEAAAGK///+dS9CcMgAAAAAAAAD6AEAAP//AAAAAO5rKAD/////////+wAAAA
      AAAAAJAAAAAQTAAAICECABDbgACgAAAAAAAAAAAAAwAAAAAQAOTE9DQUxfSU5TVEFOQ0UAAAAAAAAAABAgAQ24AAAA
      AAAAAAAAAAAC+lbqABAgAQ24AAAAAAAAAAAAAAABAARQT1NU/////wIAAgIAAfpW6gABAAIAAAABAAAAAhD+gAAAAA
      AAAAAAAAAAAAACAAAAAP////8AAAAAAAAAyAAB////AQAB/////wAAAAAAAAAHAAAAA0AGAAEAA1JQVhAgAQ24AAoA
      AAAAAAAAAAABAQAAAAAAAAAFAAAAAAAAAAYAB1JFQUNIRUQAB2VjaG8gw7wAAAAAAAAABwAAAAIAAAAAAAAAAQAAAA
      AAAAACAAdhIGJvZ29uAQTLAHEAGAAAAAEABkdMT0JBTAAAAAAAAAAABMAAAgIAAP3pAAADUFJFAAAAAAAAAAD/////
      ////////////////AAAAAAAAAAAAAAAA
      """;

  @TempDir Path folder;
  private VerdictFile file;

  @BeforeEach
  void writeTwoMemos() throws IOException {
    file = new VerdictFile(folder, "edge");
    file.beginDraft();
    file.append(List.of(FULL, BARE), 1000, POSITION);
    file.finishDraft();
  }

  @AfterEach
  void close() {
    file.close();
  }

  @Test
  void readsWhatItWroteAndFormatOne() throws IOException {
    StoredVerdicts expected =
        new StoredVerdicts(Map.of(FULL.prefix(), FULL, BARE.prefix(), BARE), 1000, POSITION);
    assertThat(file.read()).isEqualTo(expected);

    Files.write(file.path(), Base64.getMimeDecoder().decode(FORMAT_1));
    assertThat(file.read()).isEqualTo(expected);
  }

  @Test
  void aCrashAtAnyByteCostsOnlyTheLastFrame() throws IOException {
    long whole = Files.size(file.path());
    file.append(List.of(new SavedPrefix(BARE.prefix(), List.of())), 2000, NOWHERE);
    assertThat(file.read())
        .isEqualTo(new StoredVerdicts(Map.of(FULL.prefix(), FULL), 2000, NOWHERE));
    byte[] bytes = Files.readAllBytes(file.path());
    for (int length = (int) whole; length < bytes.length; length++) {
      Files.write(file.path(), Arrays.copyOf(bytes, length));
      assertThat(file.read().prefixes()).hasSize(2);
    }
  }

  @Test
  void damageToAnyByteIsNoticed() throws IOException {
    file.append(List.of(BARE), 2000, NOWHERE);
    byte[] bytes = Files.readAllBytes(file.path());
    for (int at = 0; at < bytes.length; at++) {
      byte[] damaged = bytes.clone();
      damaged[at] ^= 0x10;
      Files.write(file.path(), damaged);
      assertThatThrownBy(file::read).as("byte %d", at).isInstanceOf(IOException.class);
    }
  }

  @Test
  void anUnfinishedDraftLeavesTheOldFile() throws IOException {
    file.beginDraft();
    file.append(List.of(BARE), 2000, NOWHERE);
    assertThat(file.read().prefixes()).hasSize(2);
    file.finishDraft();
    assertThat(file.read().prefixes()).hasSize(1);
  }
}
