package org.pathproof.linux;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.pathproof.model.Family;

/** System calls. Pointers travel as longs, which JNA passes without conversion. */
public final class Libc {
  public static final int SOL_SOCKET = 1;
  public static final int SO_MARK = 36;

  static final int AF_UNIX = 1;
  static final int AF_INET = 2;
  static final int AF_INET6 = 10;
  static final int AF_NETLINK = 16;
  static final int SOCK_STREAM = 1;
  static final int SOCK_DGRAM = 2;
  static final int SOCK_RAW = 3;
  static final int SO_RCVBUF = 8;
  static final int SO_RCVBUFFORCE = 33;
  static final int IPPROTO_IPV6 = 41;
  static final int SOCKADDR_IN6_SIZE = 28;

  private static final int SOCK_NONBLOCK = 0x800;
  private static final int SOCK_CLOEXEC = 0x80000;
  private static final int RLIMIT_NOFILE = 7;
  private static final int POLLIN = 1;

  static {
    Native.register(Libc.class, Platform.C_LIBRARY_NAME);
  }

  private Libc() {}

  static int addressFamily(Family family) {
    return family == Family.IPV4 ? AF_INET : AF_INET6;
  }

  static int icmp(Family family) {
    return family == Family.IPV4 ? 1 : 58;
  }

  /** Where the address lies in a {@code sockaddr}. */
  static int addressOffset(Family family) {
    return family == Family.IPV4 ? 4 : 8;
  }

  static ByteBuffer struct(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.nativeOrder());
  }

  /** How many descriptors this process may have open. */
  public static long descriptorLimit() throws ErrnoException {
    long[] softAndHard = new long[2];
    check(getrlimit(RLIMIT_NOFILE, softAndHard), "read the descriptor limit");
    return softAndHard[0] < 0 ? Long.MAX_VALUE : softAndHard[0];
  }

  static int open(int domain, int type, int protocol, String action) throws ErrnoException {
    return check(socket(domain, type | SOCK_NONBLOCK | SOCK_CLOEXEC, protocol), action);
  }

  static boolean trySet(int fd, int level, int option, int... value) {
    return setsockopt(fd, level, option, value, value.length * Integer.BYTES) == 0;
  }

  static boolean awaitInput(int fd, int millis) {
    return poll(new int[] {fd, POLLIN}, 1, millis) > 0;
  }

  static int check(long result, String action) throws ErrnoException {
    if (result < 0) {
      throw new ErrnoException(action, errno());
    }
    return (int) result;
  }

  static int errno() {
    return Native.getLastError();
  }

  static native int bind(int fd, byte[] address, int length);

  static native int getsockopt(int fd, int level, int option, int[] value, int[] length);

  static native long send(int fd, long buffer, long length, int flags);

  static native long sendto(
      int fd, byte[] bytes, long length, int flags, byte[] address, int addressLength);

  static native long recv(int fd, long buffer, long length, int flags);

  static native long sendmsg(int fd, long message, int flags);

  static native int recvmmsg(int fd, long messages, int count, int flags, long timeout);

  static native int close(int fd);

  static native int prctl(int option, long second, long third, long fourth, long fifth);

  static native String strerror(int errno);

  private static native int socket(int domain, int type, int protocol);

  private static native int setsockopt(int fd, int level, int option, int[] value, int length);

  private static native int poll(int[] descriptors, long count, int millis);

  private static native int getrlimit(int resource, long[] limits);
}
