package org.pathproof.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Tells the service manager that the process is well, as {@code sd_notify} does. */
public final class Systemd {
  private Systemd() {}

  /** {@code socket} is the value of {@code NOTIFY_SOCKET}. It never waits. */
  public static void feedWatchdog(String socket) throws ErrnoException {
    byte[] path = socket.replaceFirst("^@", "\0").getBytes(UTF_8);
    byte[] address = Libc.struct(2 + path.length).putShort((short) Libc.AF_UNIX).put(path).array();
    byte[] message = "WATCHDOG=1".getBytes(UTF_8);
    int fd = Libc.open(Libc.AF_UNIX, Libc.SOCK_DGRAM, 0, "open a socket");
    try {
      Libc.check(
          Libc.sendto(fd, message, message.length, 0, address, address.length), "notify systemd");
    } finally {
      Libc.close(fd);
    }
  }
}
