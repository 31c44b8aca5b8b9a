package org.pathproof.bench;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The time that loopback alone takes to move some bytes. */
final class BareCopy {
  private BareCopy() {}

  static double seconds(List<ByteBuffer> stream) throws IOException {
    long bytes = stream.stream().mapToLong(ByteBuffer::remaining).sum();
    try (ServerSocketChannel server =
            ServerSocketChannel.open()
                .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        Socket sender = AgentProgram.connect(1, server.socket().getLocalPort());
        SocketChannel receiver = server.accept()) {
      ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 20);
      Stopwatch watch = new Stopwatch();
      CompletableFuture<Void> sent = Background.run(() -> RealTable.send(stream, sender));
      while (bytes > 0) {
        bytes -= receiver.read(buffer.clear());
      }
      sent.join();
      return watch.seconds();
    }
  }
}
