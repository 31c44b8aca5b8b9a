package org.pathproof.attestation.wire;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.Signature;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pathproof.attestation.Entry;
import org.pathproof.attestation.PathClaim;
import org.pathproof.model.AsPath;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;

/** Checks and reads the batches of one connection. After a fault it must not be used again. */
public final class BatchReader {
  public static final Duration LONGEST_LIFETIME = Duration.ofDays(7);

  private static final int HEAD_BYTES = 43;
  private static final Duration CLOCK_ERROR = Duration.ofHours(1);

  private final long signerAs;
  private final Hello hello;
  private final PublicKey key;
  private long sequence;

  public BatchReader(long signerAs, PublicKey key, Hello hello) {
    this.signerAs = signerAs;
    this.key = key;
    this.hello = hello;
  }

  public Batch read(byte[] message, long wallClock) throws BadMessageException {
    int signed = message.length - Batch.SIGNATURE_BYTES;
    require(
        signed >= HEAD_BYTES && message[1] == Frames.BATCH,
        "a message is not a batch of attestations");
    require(isSigned(message, signed), "a batch has a wrong signature");
    ByteBuffer in = ByteBuffer.wrap(message, 2, signed - 2);
    int flags = in.get();
    long signer = Integer.toUnsignedLong(in.getInt());
    Hello answered = Hello.get(in);
    require(signer == signerAs, "a batch is from AS" + signer + ", not from AS" + signerAs);
    require(
        answered.receiverAs() == hello.receiverAs(),
        "a batch is misdirected: it is meant for AS" + answered.receiverAs());
    require(
        answered.nonce().equals(hello.nonce()) && in.getLong() == sequence++,
        "a batch is replayed or out of order");
    long expiresAt = in.getLong();
    require(expiresAt > wallClock, "a batch has expired; check both clocks");
    require(
        expiresAt <= wallClock + LONGEST_LIFETIME.plus(CLOCK_ERROR).toMillis(),
        "a batch would last over " + LONGEST_LIFETIME.toDays() + " days; check both clocks");
    return new Batch(
        entries(in), (flags & Batch.CAUGHT_UP) != 0, (flags & Batch.COMPLETE) != 0, expiresAt);
  }

  private boolean isSigned(byte[] message, int signed) {
    try {
      Signature signature = Signature.getInstance(Batch.ALGORITHM);
      signature.initVerify(key);
      signature.update(Batch.CONTEXT);
      signature.update(message, 0, signed);
      return signature.verify(message, signed, Batch.SIGNATURE_BYTES);
    } catch (GeneralSecurityException e) {
      return false;
    }
  }

  /** Reads the entries that make up the rest of a buffer. */
  static List<Entry> entries(ByteBuffer in) throws BadMessageException {
    List<Entry> entries = new ArrayList<>();
    // Routes share few paths, and what is read here is kept.
    Map<List<PathClaim>, List<PathClaim>> shared = new HashMap<>();
    try {
      while (in.hasRemaining()) {
        Prefix prefix = prefix(in);
        int count = in.get() & 0xff;
        require(count <= PathClaim.MOST_PER_PREFIX, "an entry has too many paths");
        PathClaim[] claims = new PathClaim[count];
        for (int i = 0; i < count; i++) {
          boolean partial = (in.get() & 1) != 0;
          claims[i] = new PathClaim(path(in), partial);
        }
        entries.add(new Entry(prefix, shared.computeIfAbsent(List.of(claims), same -> same)));
      }
    } catch (BufferUnderflowException e) {
      throw new BadMessageException("a batch ends within an entry");
    }
    return entries;
  }

  private static Prefix prefix(ByteBuffer in) throws BadMessageException {
    int version = in.get();
    int length = in.get() & 0xff;
    Family family = version == 4 ? Family.IPV4 : Family.IPV6;
    require(
        (version == 4 || version == 6) && length <= family.bits(), "an entry has no valid prefix");
    byte[] address = new byte[family.bytes()];
    in.get(address, 0, (length + 7) / 8);
    return Prefix.of(IpAddress.of(address), length);
  }

  private static AsPath path(ByteBuffer in) throws BadMessageException {
    AsPath.Builder path = new AsPath.Builder();
    int ases = 0;
    for (int segments = in.get() & 0xff; segments > 0; segments--) {
      int type = in.get();
      int count = in.get() & 0xff;
      ases += count;
      require(
          (type == AsPath.SET || type == AsPath.SEQUENCE) && ases <= PathClaim.MOST_ASES,
          "an entry has no valid path");
      path.segment(type);
      for (; count > 0; count--) {
        path.add(Integer.toUnsignedLong(in.getInt()));
      }
    }
    return path.build();
  }

  private static void require(boolean condition, String problem) throws BadMessageException {
    if (!condition) {
      throw new BadMessageException(problem);
    }
  }
}
