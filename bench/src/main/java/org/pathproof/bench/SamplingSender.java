package org.pathproof.bench;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import org.pathproof.model.IpAddress;

/** Sends the smallest Ethernet frames to one address, as fast as one thread can, until killed. */
final class SamplingSender {
  private static final int PAYLOAD = 18;
  private static final int DISCARD_PORT = 9;

  private SamplingSender() {}

  public static void main(String[] args) throws IOException {
    InetSocketAddress destination =
        new InetSocketAddress(IpAddress.parse(args[0]).toInetAddress(), DISCARD_PORT);
    ByteBuffer payload = ByteBuffer.allocateDirect(PAYLOAD);
    try (DatagramChannel channel = DatagramChannel.open()) {
      while (channel.isOpen()) {
        channel.send(payload.clear(), destination);
      }
    }
  }
}
