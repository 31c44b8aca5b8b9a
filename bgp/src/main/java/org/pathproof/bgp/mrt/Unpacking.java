package org.pathproof.bgp.mrt;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;

/** Opens gzip and bzip2 by content, in a way that loses nothing that comes before a fault. */
final class Unpacking {
  private static final int MAGIC_BYTES = 6;

  private Unpacking() {}

  static InputStream open(InputStream raw) throws IOException {
    BufferedInputStream in = new BufferedInputStream(raw, Limits.CHUNK_BYTES);
    in.mark(MAGIC_BYTES);
    String magic = HexFormat.of().formatHex(in.readNBytes(MAGIC_BYTES));
    in.reset();
    if (magic.startsWith("1f8b08")) {
      return new Gzip(in);
    }
    // "BZh" alone is also how an MRT record of April 2005 starts.
    return magic.matches("425a683.(3141|1772)") ? new Bzip2(in) : in;
  }

  /** The JDK takes a pause in a pipe, or a damaged later member, for the end. */
  private static final class Gzip extends GZIPInputStream {
    private static final int TRAILER_BYTES = 8;

    Gzip(InputStream packed) throws IOException {
      super(
          new FilterInputStream(packed) {
            @Override
            public int available() {
              return 1;
            }
          },
          Limits.CHUNK_BYTES);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int count = super.read(buffer, offset, length);
      if (count < 0 && (inf.getRemaining() > TRAILER_BYTES || in.read() >= 0)) {
        throw new IOException("what follows the end of the gzip data is not gzip");
      }
      return count;
    }
  }

  /** The library's own bulk read drops the bytes that it has when it meets a fault. */
  private static final class Bzip2 extends InputStream {
    private final BZip2CompressorInputStream in;
    private @Nullable IOException fault;

    Bzip2(InputStream packed) throws IOException {
      in = new BZip2CompressorInputStream(packed, true);
    }

    @Override
    public int read() throws IOException {
      return in.read();
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      if (fault != null) {
        throw fault;
      }
      int count = 0;
      try {
        while (count < length) {
          int next = in.read();
          if (next < 0) {
            return count == 0 ? -1 : count;
          }
          buffer[offset + count++] = (byte) next;
        }
      } catch (IOException e) {
        fault = e;
      }
      return count;
    }
  }
}
