package org.pathproof.attestation.wire;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.pathproof.testkit.Octets.concat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.Signature;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.pathproof.attestation.Entry;
import org.pathproof.attestation.PathClaim;
import org.pathproof.model.AsPath;
import org.pathproof.model.Prefix;
import org.pathproof.net.NewKeys;
import org.pathproof.testkit.FuzzTarget;

/** An input is a byte that says what follows: frames, a batch less its signature, or entries. */
class AttestationFuzzTest extends FuzzTarget {
  private static final byte FRAMES = 'f';
  private static final byte BATCH = 'b';
  private static final byte ENTRIES = 'e';
  private static final long SIGNER = 65_001;
  private static final Hello HELLO = new Hello(65_002, new UUID(1, 2));
  private static final KeyPair KEYS = NewKeys.generate();

  @Override
  protected List<byte[]> seeds() throws IOException, GeneralSecurityException {
    AsPath withSet = new AsPath.Builder().add(SIGNER).segment(AsPath.SET).add(1).add(2).build();
    List<Entry> entries =
        List.of(
            new Entry(
                Prefix.parse("203.0.113.0/24"),
                List.of(
                    new PathClaim(AsPath.sequence(SIGNER), true), new PathClaim(withSet, false))),
            new Entry(Prefix.parse("2001:db8::/33"), List.of()));
    byte[] batch =
        new BatchWriter(SIGNER, KEYS.getPrivate(), HELLO)
            .next(new ArrayDeque<>(entries)::poll, () -> true, 1_000);
    byte[] unsigned = Arrays.copyOf(batch, batch.length - Batch.SIGNATURE_BYTES);
    ByteArrayOutputStream frames = new ByteArrayOutputStream();
    frames.write(FRAMES);
    frames.write(Frames.frame(HELLO.encode()));
    frames.write(Frames.frame(Frames.refusal("no")));
    frames.write(Frames.frame(Arrays.copyOf(unsigned, batch.length)));
    return List.of(
        frames.toByteArray(),
        concat(new byte[] {BATCH}, unsigned),
        concat(new byte[] {ENTRIES}, written(entries, batch.length)));
  }

  @Override
  protected int shortRunInputs() {
    return 300;
  }

  @Override
  protected void check(byte[] input) throws IOException, GeneralSecurityException {
    if (input.length == 0) {
      return;
    }
    byte[] rest = Arrays.copyOfRange(input, 1, input.length);
    if (input[0] == FRAMES) {
      checkFrames(rest);
      return;
    }
    List<Entry> entries;
    try {
      entries =
          input[0] == BATCH
              ? reader().read(signed(rest), 0).entries()
              : BatchReader.entries(ByteBuffer.wrap(rest));
    } catch (BadMessageException e) {
      return;
    }
    assertEquals(entries, BatchReader.entries(ByteBuffer.wrap(written(entries, rest.length))));
  }

  private static void checkFrames(byte[] stream) throws IOException {
    InputStream in = new ByteArrayInputStream(stream);
    ByteArrayOutputStream again = new ByteArrayOutputStream();
    try {
      while (true) {
        byte[] message = Frames.read(in, Frames.MOST_BYTES);
        again.write(Frames.frame(message));
        if (message[1] == Frames.HELLO) {
          assertArrayEquals(message, Hello.decode(message).encode());
        } else if (Frames.refusalIn(message) == null) {
          throw new AssertionError("accepted without the key: " + reader().read(message, 0));
        }
      }
    } catch (BadMessageException | EOFException e) {
      assertArrayEquals(Arrays.copyOf(stream, again.size()), again.toByteArray());
    }
  }

  private static BatchReader reader() {
    return new BatchReader(SIGNER, KEYS.getPublic(), HELLO);
  }

  /** A neighbour can sign anything. */
  private static byte[] signed(byte[] message) throws GeneralSecurityException {
    Signature signature = Signature.getInstance(Batch.ALGORITHM);
    signature.initSign(KEYS.getPrivate());
    signature.update(concat(Batch.CONTEXT, message));
    return concat(message, signature.sign());
  }

  private static byte[] written(List<Entry> entries, int mostBytes) {
    ByteBuffer out = ByteBuffer.allocate(mostBytes);
    entries.forEach(entry -> BatchWriter.put(out, entry));
    return Arrays.copyOf(out.array(), out.position());
  }
}
