package org.pathproof.model;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/** Opens text by what its first bytes say: gzip or bzip2, then UTF-8 or UTF-16. */
public final class TextInput {
  /** The whole RPKI takes about a tenth of this in its wordiest form. */
  public static final long LIMIT_BYTES = 4L << 30;

  private static final int BUFFER = 1 << 16;

  private TextInput() {}

  public static BufferedReader open(InputStream raw, long limitBytes) throws IOException {
    return SavedText.reader(unpacked(raw, limitBytes));
  }

  /** The bytes alone, for a caller that must look at them first. */
  public static BufferedInputStream unpacked(InputStream raw) throws IOException {
    return unpacked(raw, LIMIT_BYTES);
  }

  private static BufferedInputStream unpacked(InputStream raw, long limitBytes) throws IOException {
    BufferedInputStream packed = new BufferedInputStream(raw, BUFFER);
    int magic = peek(packed);
    InputStream unpacked =
        magic == 0x1f8b
            ? new GZIPInputStream(packed, BUFFER)
            : magic == ('B' << 8 | 'Z') ? new BZip2CompressorInputStream(packed, true) : packed;
    return new BufferedInputStream(new Limited(unpacked, limitBytes), BUFFER);
  }

  /** The first two bytes, or a negative number. */
  private static int peek(BufferedInputStream in) throws IOException {
    in.mark(2);
    int bytes = in.read() << 8 | in.read();
    in.reset();
    return bytes;
  }

  private static final class Limited extends FilterInputStream {
    private final long limit;
    private long count;

    Limited(InputStream in, long limit) {
      super(in);
      this.limit = limit;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int read = super.read(buffer, offset, length);
      count += Math.max(0, read);
      if (count > limit) {
        throw new IOException("larger than the limit of " + (limit >> 20) + " MiB, once unpacked");
      }
      return read;
    }
  }
}
