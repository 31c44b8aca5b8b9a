package org.pathproof.traceback.linux;

import java.io.IOException;

/** A request that the kernel refused. */
public final class KernelException extends IOException {
  private static final long serialVersionUID = 1;
  private static final int EPERM = 1;
  private static final int EACCES = 13;

  private final int errno;

  KernelException(String action, int errno) {
    super("cannot " + action + ": " + Libc.strerror(errno));
    this.errno = errno;
  }

  public boolean isDenied() {
    return errno == EPERM || errno == EACCES;
  }
}
