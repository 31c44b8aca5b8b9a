package org.pathproof.linux;

import java.io.IOException;

/** A system call that the kernel refused. */
public final class ErrnoException extends IOException {
  static final int EPERM = 1;
  static final int ENOENT = 2;
  static final int ESRCH = 3;
  static final int EAGAIN = 11;
  static final int EACCES = 13;
  static final int EEXIST = 17;
  static final int EADDRINUSE = 98;
  static final int ENOBUFS = 105;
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

  public boolean isDenied() {
    return errno == EPERM || errno == EACCES;
  }
}
