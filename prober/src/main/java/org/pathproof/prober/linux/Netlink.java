package org.pathproof.prober.linux;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Requests to rtnetlink, and word of what others change. The kernel answers a request, and queues a
 * notification, before the call that caused it returns, so nothing here waits.
 */
public final class Netlink implements AutoCloseable {
  public static final int CREATE_NEW = 0x400 | 0x200;
  public static final int CREATE_OR_REPLACE = 0x400 | 0x100;

  private static final int REQUEST = 1;
  private static final int ACK = 4;
  private static final int DUMP = 0x300;
  private static final int NLMSG_ERROR = 2;
  private static final int NLMSG_DONE = 3;
  private static final int SOL_NETLINK = 270;
  private static final int NETLINK_ADD_MEMBERSHIP = 1;
  private static final int NETLINK_GET_STRICT_CHK = 12;

  private static final int HEADER = 16;
  private static final int TYPE_AT = 4;
  private static final int SEQUENCE_AT = 8;
  private static final int PORT_AT = 12;
  private static final int SOCKADDR_SIZE = 12;

  private final int requests;
  private final int notifications;
  private final NativeBuffer buffer = new NativeBuffer(64 * 1024);
  private int sequence;
  private int ownPort = -1;

  /** Opens a connection that hears of changes in the given multicast groups. */
  public Netlink(int... groups) throws ErrnoException {
    requests = Libc.open(Libc.AF_NETLINK, Libc.SOCK_RAW, 0);
    try {
      notifications = subscribe(groups);
    } catch (ErrnoException e) {
      Libc.close(requests);
      throw e;
    }
    // Lets the kernel filter dumps, which matters with a full table. Callers filter as well.
    Libc.trySet(requests, SOL_NETLINK, NETLINK_GET_STRICT_CHK, 1);
  }

  private static int subscribe(int[] groups) throws ErrnoException {
    int fd = Libc.open(Libc.AF_NETLINK, Libc.SOCK_RAW, 0);
    ByteBuffer address = ByteBuffer.allocate(SOCKADDR_SIZE).order(ByteOrder.nativeOrder());
    address.putShort((short) Libc.AF_NETLINK);
    if (Libc.bind(fd, address.array(), SOCKADDR_SIZE) == 0
        && Arrays.stream(groups)
            .allMatch(group -> Libc.trySet(fd, SOL_NETLINK, NETLINK_ADD_MEMBERSHIP, group))) {
      return fd;
    }
    int errno = Libc.errno();
    Libc.close(fd);
    throw new ErrnoException("watch the network configuration", errno);
  }

  public void change(String action, int type, int flags, NetlinkMessage message)
      throws ErrnoException {
    exchange(action, type, flags | ACK, message);
  }

  public NetlinkMessage get(String action, int type, NetlinkMessage message) throws ErrnoException {
    return exchange(action, type, 0, message).get(0);
  }

  public List<NetlinkMessage> dump(String action, int type, NetlinkMessage filter)
      throws ErrnoException {
    return exchange(action, type, DUMP, filter);
  }

  /** Whether anyone else may have changed something since the last call. */
  public boolean othersChangedSomething() {
    boolean changed = false;
    while (true) {
      if (Libc.recv(notifications, buffer.address, buffer.bytes.capacity(), 0) >= 0) {
        changed |= buffer.bytes.getInt(PORT_AT) != ownPort;
      } else if (Libc.errno() == ErrnoException.ENOBUFS) {
        changed = true;
      } else {
        return changed || Libc.errno() != ErrnoException.EAGAIN;
      }
    }
  }

  private List<NetlinkMessage> exchange(String action, int type, int flags, NetlinkMessage message)
      throws ErrnoException {
    send(action, type, flags, message);
    ByteBuffer in = buffer.bytes;
    List<NetlinkMessage> answers = new ArrayList<>(1);
    while (true) {
      int end = Libc.check(Libc.recv(requests, buffer.address, in.capacity(), 0), action);
      for (int at = 0; at < end; at += NetlinkMessage.align(in.getInt(at))) {
        if (in.getInt(at + SEQUENCE_AT) != sequence) {
          continue;
        }
        ownPort = in.getInt(at + PORT_AT);
        int answerType = in.getChar(at + TYPE_AT);
        if (answerType == NLMSG_ERROR || answerType == NLMSG_DONE) {
          int errno = -in.getInt(at + HEADER);
          if (errno > 0) {
            throw new ErrnoException(action, errno);
          }
          return answers;
        }
        byte[] body = buffer.copy(at + HEADER, in.getInt(at) - HEADER);
        answers.add(new NetlinkMessage(body, message.headerSize()));
        if (flags == 0) {
          return answers;
        }
      }
    }
  }

  private void send(String action, int type, int flags, NetlinkMessage message)
      throws ErrnoException {
    ByteBuffer out = buffer.bytes.clear();
    out.putInt(0).putChar((char) type).putChar((char) (flags | REQUEST));
    out.putInt(++sequence).putInt(0);
    message.writeTo(out);
    out.putInt(0, out.position());
    Libc.check(Libc.send(requests, buffer.address, out.position(), 0), action);
  }

  @Override
  public void close() {
    Libc.close(requests);
    Libc.close(notifications);
  }
}
