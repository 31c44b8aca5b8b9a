package org.pathproof.linux;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A netlink socket. The kernel answers a request, and queues a notification, before the call that
 * caused it returns, so no request waits.
 */
public final class Netlink implements AutoCloseable {
  static final int ACK = 4;
  static final int EXCLUSIVE = 0x200;
  static final int CREATE = 0x400;
  static final int REPLACE = 0x100;
  static final int APPEND = 0x800;
  static final int ADD_MEMBERSHIP = 1;
  static final int NO_ENOBUFS = 5;

  private static final int ROUTE = 0;
  private static final int NETFILTER = 12;
  private static final int REQUEST = 1;
  private static final int DUMP = 0x300;
  private static final int NLMSG_ERROR = 2;
  private static final int NLMSG_DONE = 3;
  private static final int SOL_NETLINK = 270;
  private static final int GET_STRICT_CHK = 12;

  private static final int HEADER = 16;
  private static final int TYPE_AT = 4;
  private static final int SEQUENCE_AT = 8;
  private static final int PORT_AT = 12;

  record Request(int type, int flags, NetlinkMessage body) {}

  /** A message of the kernel's. {@code port} is that of the socket whose request caused it. */
  record Reply(int type, int sequence, int port, NetlinkMessage body) {
    boolean isLast() {
      return type == NLMSG_ERROR || type == NLMSG_DONE;
    }

    int errno() {
      return isLast() ? -body.headerInt(0) : 0;
    }
  }

  final int fd;
  private final NativeBuffer buffer = new NativeBuffer(64 * 1024);
  private int sequence;
  private int port = -1;

  private Netlink(int protocol) throws ErrnoException {
    fd = Libc.open(Libc.AF_NETLINK, Libc.SOCK_RAW, protocol, "open a netlink socket");
  }

  /** For routes, rules, links and neighbours. */
  public static Netlink routing() throws ErrnoException {
    Netlink netlink = new Netlink(ROUTE);
    // Lets the kernel filter dumps, which matters with a full table. Callers filter as well.
    netlink.trySet(GET_STRICT_CHK, 1);
    return netlink;
  }

  static Netlink netfilter() throws ErrnoException {
    return new Netlink(NETFILTER);
  }

  boolean trySet(int option, int value) {
    return Libc.trySet(fd, SOL_NETLINK, option, value);
  }

  /** Joins multicast groups. The socket is closed if that fails. */
  void subscribe(String action, List<Integer> groups) throws ErrnoException {
    byte[] address = Libc.struct(12).putShort((short) Libc.AF_NETLINK).array();
    if (Libc.bind(fd, address, address.length) != 0
        || !groups.stream().allMatch(group -> trySet(ADD_MEMBERSHIP, group))) {
      int errno = Libc.errno();
      close();
      throw new ErrnoException(action, errno);
    }
  }

  /** How the kernel names this socket, once it has answered it. */
  int port() {
    return port;
  }

  void change(String action, int type, int flags, NetlinkMessage message) throws ErrnoException {
    exchange(action, new Request(type, flags | ACK, message));
  }

  /** False if the kernel answers with the error that means there was nothing to do. */
  boolean changeUnless(int errno, String action, int type, int flags, NetlinkMessage message)
      throws ErrnoException {
    try {
      change(action, type, flags, message);
      return true;
    } catch (ErrnoException e) {
      if (!e.is(errno)) {
        throw e;
      }
      return false;
    }
  }

  NetlinkMessage get(String action, int type, NetlinkMessage message) throws ErrnoException {
    return exchange(action, new Request(type, 0, message)).get(0);
  }

  List<NetlinkMessage> dump(String action, int type, NetlinkMessage filter) throws ErrnoException {
    return exchange(action, new Request(type, DUMP, filter));
  }

  /** Sends requests in one datagram, as a transaction needs, and throws the first error. */
  void changeAll(String action, List<Request> requests) throws ErrnoException {
    send(action, requests);
    int errno = 0;
    while (Libc.awaitInput(fd, 0)) {
      for (Reply reply : receive(action, 0)) {
        errno = errno == 0 ? reply.errno() : errno;
      }
    }
    if (errno > 0) {
      throw new ErrnoException(action, errno);
    }
  }

  private List<NetlinkMessage> exchange(String action, Request request) throws ErrnoException {
    send(action, List.of(request));
    List<NetlinkMessage> answers = new ArrayList<>(1);
    while (true) {
      for (Reply reply : receive(action, request.body.headerSize())) {
        if (reply.sequence != sequence) {
          continue;
        }
        port = reply.port;
        if (reply.errno() > 0) {
          throw new ErrnoException(action, reply.errno());
        }
        if (!reply.isLast()) {
          answers.add(reply.body);
        }
        if (reply.isLast() || request.flags == 0) {
          return answers;
        }
      }
    }
  }

  private void send(String action, List<Request> requests) throws ErrnoException {
    ByteBuffer out = buffer.bytes.clear();
    for (Request request : requests) {
      byte[] body = request.body.toBytes();
      out.putInt(HEADER + body.length).putChar((char) request.type);
      out.putChar((char) (request.flags | REQUEST)).putInt(++sequence).putInt(0).put(body);
    }
    Libc.check(Libc.send(fd, buffer.address, out.position(), 0), action);
  }

  /** The messages of one datagram. Throws {@code EAGAIN} if there is none. */
  List<Reply> receive(String action, int headerSize) throws ErrnoException {
    ByteBuffer in = buffer.bytes;
    int end = Libc.check(Libc.recv(fd, buffer.address, in.capacity(), 0), action);
    List<Reply> replies = new ArrayList<>(1);
    for (int at = 0; at < end; at += NetlinkMessage.align(in.getInt(at))) {
      byte[] body = buffer.copy(at + HEADER, in.getInt(at) - HEADER);
      replies.add(
          new Reply(
              in.getChar(at + TYPE_AT),
              in.getInt(at + SEQUENCE_AT),
              in.getInt(at + PORT_AT),
              new NetlinkMessage(body, headerSize)));
    }
    return replies;
  }

  @Override
  public void close() {
    Libc.close(fd);
  }
}
