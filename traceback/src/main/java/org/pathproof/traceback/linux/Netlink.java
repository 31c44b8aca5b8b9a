package org.pathproof.traceback.linux;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** A netlink socket. The kernel answers a request before the call that sent it returns. */
final class Netlink implements AutoCloseable {
  static final int ROUTE = 0;
  static final int NETFILTER = 12;
  static final int ACK = 4;
  static final int DUMP = 0x300;
  private static final int REQUEST = 1;
  private static final int ERROR = 2;
  private static final int DONE = 3;
  private static final int HEADER = 16;
  private static final int SOCKADDR_SIZE = 12;

  /** A message of the kernel's. */
  record Reply(int type, ByteBuffer body) {}

  final int fd;
  private final ByteBuffer buffer =
      ByteBuffer.allocateDirect(64 * 1024).order(ByteOrder.nativeOrder());

  Netlink(int protocol) throws KernelException {
    fd = Libc.openRaw(Libc.AF_NETLINK, protocol, "open a netlink socket");
  }

  static byte[] request(int type, int flags, byte[] header, Attributes attributes) {
    byte[] body = attributes.toBytes();
    int length = HEADER + header.length + body.length;
    return Attributes.hostOrder(length)
        .putInt(length)
        .putChar((char) type)
        .putChar((char) (flags | REQUEST))
        .putLong(0)
        .put(header)
        .put(body)
        .array();
  }

  /** The header of netfilter's messages. */
  static byte[] netfilter(int family, int resource) {
    return ByteBuffer.allocate(4).put((byte) family).put((byte) 0).putChar((char) resource).array();
  }

  /** Sends requests, and returns all answers other than acknowledgements. */
  List<Reply> exchange(String action, byte[] requests) throws KernelException {
    byte[] kernel = Attributes.hostOrder(SOCKADDR_SIZE).putChar((char) Libc.AF_NETLINK).array();
    Libc.check(Libc.sendto(fd, requests, requests.length, 0, kernel, kernel.length), action);
    List<Reply> answers = new ArrayList<>();
    int errno = 0;
    for (List<Reply> part = receive(0); !part.isEmpty(); part = receive(0)) {
      for (Reply reply : part) {
        if (reply.type != ERROR && reply.type != DONE) {
          answers.add(reply);
        } else if (errno == 0) {
          errno = -reply.body.getInt(0);
        }
      }
    }
    if (errno != 0) {
      throw new KernelException(action, errno);
    }
    return answers;
  }

  /** The messages of one datagram; none if the time passes first. */
  List<Reply> receive(int millis) throws KernelException {
    if (!Libc.awaitInput(fd, millis)) {
      return List.of();
    }
    int end = Libc.check(Libc.recv(fd, buffer, buffer.capacity(), 0), "read from netlink");
    List<Reply> replies = new ArrayList<>();
    for (int at = 0; at < end; at += Attributes.align(buffer.getInt(at))) {
      byte[] body = Attributes.copy(buffer, at + HEADER, at + buffer.getInt(at));
      replies.add(
          new Reply(buffer.getChar(at + 4), ByteBuffer.wrap(body).order(ByteOrder.nativeOrder())));
    }
    return replies;
  }

  @Override
  public void close() {
    Libc.close(fd);
  }
}
