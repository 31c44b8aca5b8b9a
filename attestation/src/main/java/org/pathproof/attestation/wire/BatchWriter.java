package org.pathproof.attestation.wire;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pathproof.attestation.Entry;
import org.pathproof.attestation.PathClaim;
import org.pathproof.model.AsPath;
import org.pathproof.model.Family;
import org.pathproof.model.Prefix;

/** Fills and signs the batches of one connection. */
public final class BatchWriter {
  /** A batch ends with the entry that takes it beyond this. */
  private static final int FULL_BYTES = 1 << 17;

  private static final int LARGEST_ENTRY =
      19 + PathClaim.MOST_PER_PREFIX * (2 + 6 * PathClaim.MOST_ASES);
  private static final int FLAGS_AT = 2;

  private final long signerAs;
  private final Hello hello;
  private final Signature signature;
  private final byte[] bytes = new byte[FULL_BYTES + LARGEST_ENTRY];
  private long sequence;
  private boolean caughtUp;

  public BatchWriter(long signerAs, PrivateKey key, Hello hello) throws GeneralSecurityException {
    this.signerAs = signerAs;
    this.hello = hello;
    signature = Signature.getInstance(Batch.ALGORITHM);
    signature.initSign(key);
  }

  /** Takes entries until there are none or the batch is full, and returns the signed message. */
  public byte[] next(Supplier<@Nullable Entry> entries, BooleanSupplier complete, long expiresAt)
      throws GeneralSecurityException {
    boolean completeBefore = complete.getAsBoolean();
    ByteBuffer out =
        ByteBuffer.wrap(bytes).put((byte) Frames.VERSION).put((byte) Frames.BATCH).put((byte) 0);
    hello.put(out.putInt((int) signerAs)).putLong(sequence++).putLong(expiresAt);
    caughtUp = false;
    while (!caughtUp && out.position() < FULL_BYTES) {
      Entry entry = entries.get();
      caughtUp = entry == null;
      if (entry != null) {
        put(out, entry);
      }
    }
    bytes[FLAGS_AT] =
        (byte)
            ((caughtUp ? Batch.CAUGHT_UP : 0)
                | (completeBefore && complete.getAsBoolean() ? Batch.COMPLETE : 0));
    signature.update(Batch.CONTEXT);
    signature.update(bytes, 0, out.position());
    return ByteBuffer.allocate(out.position() + Batch.SIGNATURE_BYTES)
        .put(bytes, 0, out.position())
        .put(signature.sign())
        .array();
  }

  /** Whether the last batch took the last entry. */
  public boolean isCaughtUp() {
    return caughtUp;
  }

  static void put(ByteBuffer out, Entry entry) {
    Prefix prefix = entry.prefix();
    out.put((byte) (prefix.family() == Family.IPV4 ? 4 : 6)).put((byte) prefix.length());
    out.put(prefix.address().toBytes(), 0, (prefix.length() + 7) / 8)
        .put((byte) entry.claims().size());
    for (PathClaim claim : entry.claims()) {
      List<AsPath.Segment> segments = claim.path().segments();
      out.put((byte) (claim.partial() ? 1 : 0)).put((byte) segments.size());
      for (AsPath.Segment segment : segments) {
        out.put((byte) segment.type()).put((byte) segment.asns().size());
        segment.asns().forEach(asn -> out.putInt(asn.intValue()));
      }
    }
  }
}
