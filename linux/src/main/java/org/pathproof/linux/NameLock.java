package org.pathproof.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/**
 * A name that only one holder in a network namespace can have. It is an abstract Unix socket, so
 * the kernel frees it however the holder ends.
 */
public final class NameLock implements AutoCloseable {
  private final int fd;

  private NameLock(int fd) {
    this.fd = fd;
  }

  /** Null if another holds the name. */
  public static @Nullable NameLock tryLock(String name) throws ErrnoException {
    byte[] path = ("\0" + name).getBytes(UTF_8);
    byte[] address = Libc.struct(2 + path.length).putShort((short) Libc.AF_UNIX).put(path).array();
    int fd = Libc.open(Libc.AF_UNIX, Libc.SOCK_STREAM, 0, "open a socket");
    if (Libc.bind(fd, address, address.length) == 0) {
      return new NameLock(fd);
    }
    int errno = Libc.errno();
    Libc.close(fd);
    if (errno != ErrnoException.EADDRINUSE) {
      throw new ErrnoException("bind the socket @" + name, errno);
    }
    return null;
  }

  @Override
  public void close() {
    Libc.close(fd);
  }
}
