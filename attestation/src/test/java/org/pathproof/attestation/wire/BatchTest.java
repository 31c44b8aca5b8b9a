package org.pathproof.attestation.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pathproof.attestation.Entry;
import org.pathproof.attestation.PathClaim;
import org.pathproof.model.AsPath;
import org.pathproof.model.Prefix;
import org.pathproof.model.Vrp;
import org.pathproof.net.NewKeys;
import org.pathproof.testkit.Octets;

class BatchTest {
  private static final KeyPair KEYS = NewKeys.generate();
  private static final Hello HELLO = new Hello(65_002, new UUID(1, 2));
  private static final List<Entry> ENTRIES =
      List.of(
          new Entry(
              Prefix.parse("203.0.113.0/24"),
              List.of(new PathClaim(AsPath.sequence(65_001, Vrp.MAX_ASN), true))),
          new Entry(Prefix.parse("2001:db8::/33"), List.of()));

  private final BatchWriter writer;

  BatchTest() throws GeneralSecurityException {
    writer = new BatchWriter(65_001, KEYS.getPrivate(), HELLO);
  }

  private byte[] next() throws GeneralSecurityException {
    return writer.next(new ArrayDeque<>(ENTRIES)::poll, () -> true, 1_000);
  }

  private static BatchReader reader() {
    return new BatchReader(65_001, KEYS.getPublic(), HELLO);
  }

  private static void assertFails(BatchReader reader, byte[] message, long now, String reason) {
    assertThatThrownBy(() -> reader.read(message, now))
        .isInstanceOf(BadMessageException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void hasTheDocumentedForm() throws Exception {
    byte[] message = next();
    assertThat(Arrays.copyOf(message, message.length - 64))
        .isEqualTo(
            Octets.hex(
                "01 02 03 0000fde9 0000fdea 0000000000000001 0000000000000002 0000000000000000"
                    + " 00000000000003e804 18 cb0071 01 01 01 02 02 0000fde9 ffffffff 06 21"
                    + " 20010db800 00"));
    assertThat(reader().read(message, 0)).isEqualTo(new Batch(ENTRIES, true, true, 1_000));
  }

  @Test
  void expiredReplayedAndMisdirectedBatchesFail() throws Exception {
    byte[] first = next();
    assertFails(reader(), first, 1_000, "expired");
    assertFails(reader(), first, -Duration.ofDays(8).toMillis(), "over 7 days");
    assertFails(reader(), next(), 0, "out of order");
    BatchReader reader = reader();
    reader.read(first, 0);
    assertFails(reader, first, 0, "replayed");
    assertFails(
        new BatchReader(65_001, KEYS.getPublic(), Hello.fresh(65_002)), first, 0, "replayed");
    assertFails(
        new BatchReader(65_001, KEYS.getPublic(), new Hello(65_003, HELLO.nonce())),
        first,
        0,
        "misdirected");
    assertFails(new BatchReader(65_009, KEYS.getPublic(), HELLO), first, 0, "not from AS65009");
    assertFails(
        new BatchReader(65_001, NewKeys.generate().getPublic(), HELLO),
        first,
        0,
        "wrong signature");
  }

  @Test
  void noByteCanBeChangedOrCut() throws Exception {
    byte[] good = next();
    for (int at = 0; at < good.length; at++) {
      byte[] changed = good.clone();
      changed[at] ^= 1;
      assertFails(reader(), changed, 0, "");
      assertFails(reader(), Arrays.copyOf(good, at), 0, "");
    }
    Arrays.fill(good, good.length - 64, good.length, (byte) 0);
    assertFails(reader(), good, 0, "wrong signature");
  }

  /** A neighbour can sign anything. */
  @Test
  void damagedEntriesAreReadOrRefused() throws Exception {
    byte[] message = next();
    Random random = new Random(1);
    int refused = 0;
    for (int round = 0; round < 20_000; round++) {
      byte[] entries = Arrays.copyOfRange(message, 43, 43 + random.nextInt(1, 40));
      entries[random.nextInt(entries.length)] = (byte) random.nextInt();
      try {
        BatchReader.entries(ByteBuffer.wrap(entries));
      } catch (BadMessageException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(10_000, 19_999);
  }

  @Test
  void theLargestEntriesFitAFrame() throws Exception {
    AsPath.Builder path = new AsPath.Builder();
    IntStream.range(0, PathClaim.MOST_ASES).forEach(i -> path.segment(AsPath.SET).add(i));
    Entry largest =
        new Entry(
            Prefix.LAST,
            Collections.nCopies(PathClaim.MOST_PER_PREFIX, new PathClaim(path.build(), false)));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(Frames.frame(writer.next(() -> largest, () -> false, 1)));
    Batch batch =
        reader()
            .read(Frames.read(new ByteArrayInputStream(out.toByteArray()), Frames.MOST_BYTES), 0);
    assertThat(batch.entries()).containsOnly(largest);
    assertThat(List.of(batch.caughtUp(), batch.complete())).containsOnly(false);
  }
}
