package org.pathproof.bgp.mrt;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pathproof.bgp.Wire;

/** Cuts a stream into MRT records, and finds the next one after a damaged header. */
final class Records {
  static final int HEADER = 12;

  // Record types.
  static final int BGP = 5;
  static final int TABLE_DUMP = 12;
  static final int TABLE_DUMP_V2 = 13;
  static final int BGP4MP = 16;
  static final int BGP4MP_ET = 17;

  private static final int HIGHEST_SUBTYPE = 31;
  private static final long NEARBY_SECONDS = 86_400;

  final Fields body = new Fields();
  int type;
  int subtype;
  long seconds;

  private final InputStream in;
  private final Supplier<@Nullable String> streamFault;
  private final Warnings warnings;
  private final byte[] header = new byte[HEADER];
  private long number;
  private long offset;
  private long consumed;

  Records(InputStream in, Supplier<@Nullable String> streamFault, Warnings warnings) {
    this.in = in;
    this.streamFault = streamFault;
    this.warnings = warnings;
  }

  static boolean isHeader(byte[] bytes, int at) {
    boolean assigned =
        switch (Wire.u16(bytes, at + 4)) {
          case BGP,
              6,
              7,
              8,
              9,
              10,
              11,
              TABLE_DUMP,
              TABLE_DUMP_V2,
              BGP4MP,
              BGP4MP_ET,
              32,
              33,
              48,
              49 ->
              true;
          default -> false;
        };
    return assigned
        && Wire.u16(bytes, at + 6) <= HIGHEST_SUBTYPE
        && Wire.u32(bytes, at + 8) <= Limits.RECORD_BYTES;
  }

  /** False at the end. */
  boolean next() throws IOException {
    number++;
    offset = consumed;
    int count = in.readNBytes(header, 0, HEADER);
    consumed += count;
    if (count < HEADER) {
      if (count > 0 || streamFault.get() != null) {
        cutShort();
      }
      return false;
    }
    if (!isHeader(header, 0) && !findHeader()) {
      return false;
    }
    seconds = Wire.u32(header, 0);
    type = Wire.u16(header, 4);
    subtype = Wire.u16(header, 6);
    body.at = 0;
    body.end = 0;
    return extend(Wire.i32(header, 8));
  }

  /** Reads more of the body. False, with a warning, if the stream ends first. */
  boolean extend(int count) throws IOException {
    if (body.end + count > body.bytes.length) {
      body.bytes = Arrays.copyOf(body.bytes, body.end + count);
    }
    int read = in.readNBytes(body.bytes, body.end, count);
    consumed += read;
    body.end += read;
    if (read < count) {
      cutShort();
    }
    return read == count;
  }

  private void cutShort() {
    warn(
        Objects.requireNonNullElse(streamFault.get(), "the file is cut short")
            + "; nothing from here on is read");
  }

  /** Route data can look like a header, but seldom like one of the last record's type and day. */
  private boolean findHeader() throws IOException {
    String problem =
        "not an MRT header: type %d, subtype %d, length %d (the limit is %d)"
            .formatted(
                Wire.u16(header, 4), Wire.u16(header, 6), Wire.u32(header, 8), Limits.RECORD_BYTES);
    for (int next = in.read(); next >= 0; next = in.read()) {
      consumed++;
      System.arraycopy(header, 1, header, 0, HEADER - 1);
      header[HEADER - 1] = (byte) next;
      if (Wire.u16(header, 4) == type
          && isHeader(header, 0)
          && Math.abs(Wire.u32(header, 0) - seconds) <= NEARBY_SECONDS) {
        warn(problem + "; reading goes on at offset " + (consumed - HEADER));
        offset = consumed - HEADER;
        number++;
        return true;
      }
    }
    warn(problem + "; no further record is found");
    return false;
  }

  /** Offsets count unpacked bytes. */
  void warn(String problem) {
    warnings.add("record " + number + " at offset " + offset, problem);
  }
}
