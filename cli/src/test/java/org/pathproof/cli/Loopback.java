package org.pathproof.cli;

import java.io.IOException;
import java.net.ServerSocket;
import java.util.concurrent.atomic.AtomicInteger;
import org.pathproof.config.Values;
import org.pathproof.model.IpAddress;

/**
 * Hands out endpoints that nothing else can take: on a loopback address made from this process's
 * id, with ports below the kernel's ephemeral range.
 */
final class Loopback {
  private static final IpAddress OURS =
      IpAddress.ipv4(0x7f80_0000 | (int) ProcessHandle.current().pid());
  private static final AtomicInteger NEXT_PORT = new AtomicInteger(24_100);

  private Loopback() {}

  static String endpoint() {
    return OURS + ":" + NEXT_PORT.getAndIncrement();
  }

  static ServerSocket listen(String endpoint) throws IOException {
    ServerSocket socket = new ServerSocket();
    socket.bind(Values.endpoint(endpoint));
    return socket;
  }
}
