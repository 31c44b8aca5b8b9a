package org.pathproof.prober.linux;

import java.io.IOException;

/** A system call that the kernel refused. */
public final class ErrnoException extends IOException {
  public static final int EPERM = 1;
  public static final int ENOENT = 2;
  public static final int ESRCH = 3;
  public static final int EAGAIN = 11;
  public static final int EACCES = 13;
  public static final int EEXIST = 17;
  public static final int EADDRINUSE = 98;
  public static final int ENOBUFS = 105;
  public static final int EAFNOSUPPORT = 97;

  private static final long serialVersionUID = 1;

  private final int errno;

  ErrnoException(String action, int errno) {
    super("cannot " + action + ": " + Libc.strerror(errno));
    this.errno = errno;
  }

  public boolean is(int candidate) {
    return errno == candidate;
  }
}
