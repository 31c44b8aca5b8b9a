package org.pathproof.traceback.linux;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.nio.ByteBuffer;
import org.pathproof.model.Family;

/** System calls. */
final class Libc {
  static final int AF_INET = 2;
  static final int AF_INET6 = 10;
  static final int AF_NETLINK = 16;
  static final int SOL_SOCKET = 1;
  static final int SO_RCVBUF = 8;
  private static final int SOCK_RAW = 3;
  private static final int SOCK_NONBLOCK = 0x800;
  private static final int SOCK_CLOEXEC = 0x80000;
  private static final int POLLIN = 1;

  static {
    Native.register(Libc.class, Platform.C_LIBRARY_NAME);
  }

  private Libc() {}

  static int addressFamily(Family family) {
    return family == Family.IPV4 ? AF_INET : AF_INET6;
  }

  static int openRaw(int domain, int protocol, String action) throws KernelException {
    return check(socket(domain, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, protocol), action);
  }

  /** For options that the socket can do without. */
  static void prefer(int fd, int level, int option, int value) {
    setsockopt(fd, level, option, new int[] {value}, Integer.BYTES);
  }

  static boolean awaitInput(int fd, int millis) {
    return poll(new int[] {fd, POLLIN}, 1, millis) > 0;
  }

  static int check(long result, String action) throws KernelException {
    if (result < 0) {
      throw new KernelException(action, Native.getLastError());
    }
    return (int) result;
  }

  static native long sendto(
      int fd, byte[] bytes, long length, int flags, byte[] address, int addressLength);

  static native long recv(int fd, ByteBuffer direct, long length, int flags);

  static native int close(int fd);

  static native String strerror(int errno);

  private static native int socket(int domain, int type, int protocol);

  private static native int setsockopt(int fd, int level, int option, int[] value, int length);

  private static native int poll(int[] descriptors, long count, int millis);
}
