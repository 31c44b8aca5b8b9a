package org.pathproof.checks.learning;

import static java.nio.charset.StandardCharsets.UTF_8;

import it.unimi.dsi.fastutil.longs.Long2LongMaps;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;

/**
 * All that is learned about one router, and its stored form.
 *
 * <p>Format 1, big-endian: the magic text, the format in 4 bytes, the model's clock and the end of
 * its first period (8 bytes each), the starts of two rounds (4 each), then each of {@link #tables}
 * as a 4-byte count and pairs of 8-byte key and value, and last a CRC-32 of all before.
 */
public record LearnedState(RoutingModel model, VerifiedPaths verified) {
  private static final byte[] MAGIC = "pathproof model\n".getBytes(UTF_8);
  private static final int FORMAT = 1;
  private static final int HEADER = MAGIC.length + 4 + 2 * 8 + 2 * 4;

  /** The bytes are of a later release, and must be left as they are. */
  public static final class NewerFormatException extends IOException {
    private static final long serialVersionUID = 1;

    NewerFormatException(int format) {
      super("it has format " + format + ", from a later release; this one reads format " + FORMAT);
    }
  }

  public static LearnedState empty(LearningSettings settings, Duration pathMemory) {
    return new LearnedState(new RoutingModel(settings), new VerifiedPaths(pathMemory));
  }

  private List<Long2LongOpenHashMap> tables() {
    return List.of(
        model.links.times,
        model.sequences.times,
        model.transparent.times,
        model.standingAlerts.times,
        model.owners.entries,
        model.owners.newcomers,
        model.owners.widths,
        verified.workedAt);
  }

  public byte[] encode() {
    byte[] bytes =
        new byte[HEADER + tables().stream().mapToInt(table -> 4 + 16 * table.size()).sum() + 4];
    ByteBuffer out = ByteBuffer.wrap(bytes).put(MAGIC).putInt(FORMAT);
    out.putLong(model.watchedMillis).putLong(model.learningEndsMillis);
    out.putInt(model.roundStart).putInt(model.lastRoundStart);
    for (Long2LongOpenHashMap table : tables()) {
      out.putInt(table.size());
      Long2LongMaps.fastForEach(
          table, entry -> out.putLong(entry.getLongKey()).putLong(entry.getLongValue()));
    }
    out.putInt(checksum(bytes));
    return bytes;
  }

  /** Fills this knowledge, which must be empty. */
  public void decode(byte[] bytes) throws IOException {
    if (bytes.length < HEADER + 4
        || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      throw new IOException("it is not a pathproof model");
    }
    ByteBuffer in = ByteBuffer.wrap(bytes).position(MAGIC.length);
    int format = in.getInt();
    if (format > FORMAT) {
      throw new NewerFormatException(format);
    }
    if (in.getInt(bytes.length - 4) != checksum(bytes)) {
      throw new IOException("it is damaged: its checksum is wrong");
    }
    model.watchedMillis = in.getLong();
    model.learningEndsMillis = in.getLong();
    model.roundStart = in.getInt();
    model.lastRoundStart = in.getInt();
    for (Long2LongOpenHashMap table : tables()) {
      int size = in.remaining() < 8 ? -1 : in.getInt();
      if (size < 0 || 16L * size > in.remaining() - 4) {
        throw new IOException("it is damaged: a table runs past its end");
      }
      // Filling a smaller table in a larger one's order would take quadratic time.
      table.ensureCapacity(size);
      for (int i = 0; i < size; i++) {
        table.put(in.getLong(), in.getLong());
      }
    }
    model.rebuildGraph();
  }

  private static int checksum(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, bytes.length - 4);
    return (int) crc.getValue();
  }
}
