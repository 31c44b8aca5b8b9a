package org.pathproof.routers.frr;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;

/**
 * Asks bgpd through its own socket, as vtysh does. That starts no process, and has PAM log nothing.
 */
final class Bgpd {
  static final Path SOCKET = Path.of("/run/frr/bgpd.vty");

  /** An answer ends with three zeros and a status. */
  private static final int ZEROS_AT_END = 3;

  private Bgpd() {}

  static String runningConfiguration() throws IOException {
    try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(SOCKET))) {
      InputStream in = new BufferedInputStream(Channels.newInputStream(channel));
      ask("enable", channel, in);
      return ask("write terminal", channel, in);
    }
  }

  private static String ask(String command, SocketChannel channel, InputStream in)
      throws IOException {
    channel.write(ByteBuffer.wrap((command + "\0").getBytes(UTF_8)));
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    for (int zeros = 0; zeros < ZEROS_AT_END; ) {
      int octet = in.read();
      if (octet < 0) {
        throw new IOException("bgpd hung up");
      }
      zeros = octet == 0 ? zeros + 1 : 0;
      if (octet != 0) {
        answer.write(octet);
      }
    }
    if (in.read() != 0) {
      throw new IOException("bgpd refused '" + command + "'");
    }
    return answer.toString(UTF_8);
  }
}
