package org.pathproof.rpki.rp;

import java.io.IOException;
import java.io.InputStream;

/** Fails once a stream has given too much. */
final class BoundedInput extends InputStream {
  private final InputStream in;
  private final long limit;
  private final String what;
  private long count;

  BoundedInput(InputStream in, long limit, String what) {
    this.in = in;
    this.limit = limit;
    this.what = what;
  }

  /** Starts the count of bytes again. */
  void renew() {
    count = 0;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int read = in.read(buffer, offset, length);
    count += Math.max(read, 0);
    if (count > limit) {
      throw new IOException(what + " exceeds the limit of " + limit + " bytes");
    }
    return read;
  }
}
