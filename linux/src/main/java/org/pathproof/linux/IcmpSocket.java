package org.pathproof.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;

/**
 * Sends echo requests of one family and reads the replies: a raw socket, or else a ping socket.
 *
 * <p>One socket serves every egress, because each raw socket gets a copy of all ICMP. The mark is
 * set on the socket between sends: older kernels accept a mark in a control message but ignore it.
 */
public final class IcmpSocket implements AutoCloseable {
  /** Takes an echo reply. */
  public interface Replies {
    void reply(IpAddress sender, long token);
  }

  private static final byte[] SIGNATURE = "pathproof\0".getBytes(UTF_8);
  private static final int TOKEN_AT = 8;
  private static final int PACKET_SIZE = TOKEN_AT + Long.BYTES + SIGNATURE.length;

  private static final int BATCH = 64;
  private static final int BATCHES_PER_READ = 2048;
  private static final int SEND_TRIES = 4;
  private static final int RECEIVE_BUFFER = 32 << 20;

  /** Packets that wait for a dead next hop are charged here, and must not block the others. */
  private static final int SEND_BUFFER = 512 << 20;

  private static final int SO_SNDBUF = 7;
  private static final int SO_SNDBUFFORCE = 32;
  private static final int SO_MEMINFO = 55;
  private static final int SK_MEMINFO_DROPS = 8;
  private static final int SOL_RAW = 255;
  private static final int ICMP_FILTER = 1;
  private static final int IP_RECVERR = 11;
  private static final int IPV6_RECVERR = 25;
  private static final int MSG_ERRQUEUE = 0x2000;

  private final int fd;
  private final boolean ipv4;
  private final boolean raw;
  private final int replyType;
  private final Datagrams outgoing;
  private final Datagrams incoming;
  private final short identifier = (short) new SecureRandom().nextInt();
  private int sequence;
  private int mark;
  private int drops;

  private IcmpSocket(Family family, int type) throws ErrnoException {
    ipv4 = family == Family.IPV4;
    raw = type == Libc.SOCK_RAW;
    replyType = ipv4 ? 0 : 129;
    outgoing = new Datagrams(family, 1);
    incoming = new Datagrams(family, BATCH);
    fd = Libc.open(Libc.addressFamily(family), type, Libc.icmp(family), "open a socket");
    enlarge(Libc.SO_RCVBUFFORCE, Libc.SO_RCVBUF, RECEIVE_BUFFER);
    enlarge(SO_SNDBUFFORCE, SO_SNDBUF, SEND_BUFFER);
    // Without this, a packet that the interface's queue drops is reported as sent.
    Libc.trySet(fd, ipv4 ? 0 : Libc.IPPROTO_IPV6, ipv4 ? IP_RECVERR : IPV6_RECVERR, 1);
    if (raw) {
      int[] blockedTypes = new int[ipv4 ? 1 : 8];
      Arrays.fill(blockedTypes, -1);
      blockedTypes[replyType / 32] = ~(1 << (replyType % 32));
      Libc.trySet(fd, ipv4 ? SOL_RAW : Libc.icmp(family), ICMP_FILTER, blockedTypes);
    }
  }

  public static IcmpSocket open(Family family) throws ErrnoException {
    try {
      return new IcmpSocket(family, Libc.SOCK_RAW);
    } catch (ErrnoException e) {
      if (!e.isDenied()) {
        throw e;
      }
      return new IcmpSocket(family, Libc.SOCK_DGRAM);
    }
  }

  public int descriptor() {
    return fd;
  }

  public void send(int mark, @Nullable IpAddress source, IpAddress destination, long token)
      throws ErrnoException {
    if (mark != this.mark) {
      if (!Libc.trySet(fd, Libc.SOL_SOCKET, Libc.SO_MARK, mark)) {
        throw new ErrnoException("mark a ping", Libc.errno());
      }
      this.mark = mark;
    }
    byte[] packet = echoRequest(token);
    // An ICMP error about any earlier packet fails the next call on the socket, once.
    for (int i = 0; i < SEND_TRIES; i++) {
      if (outgoing.send(fd, source, destination, packet) >= 0) {
        return;
      }
    }
    throw new ErrnoException("send a ping", Libc.errno());
  }

  /** Reads what has arrived. False if a reply may have been dropped or left unread. */
  public boolean read(Replies replies) {
    boolean emptied = false;
    for (int batch = 0; batch < BATCHES_PER_READ && !emptied; batch++) {
      // ICMP errors prove nothing that a timeout does not, but they fill the buffer.
      int errors = incoming.receive(fd, MSG_ERRQUEUE);
      int count = incoming.receive(fd, 0);
      emptied = errors < BATCH && count < 0 && Libc.errno() == ErrnoException.EAGAIN;
      for (int i = 0; i < count; i++) {
        deliver(i, replies);
      }
    }
    int[] memory = new int[SK_MEMINFO_DROPS + 1];
    int[] length = {memory.length * Integer.BYTES};
    boolean counted = Libc.getsockopt(fd, Libc.SOL_SOCKET, SO_MEMINFO, memory, length) == 0;
    int before = drops;
    drops = memory[SK_MEMINFO_DROPS];
    return emptied && counted && drops == before;
  }

  private void deliver(int index, Replies replies) {
    byte[] data = incoming.data(index);
    int start = raw && ipv4 ? (data[0] & 0xf) * 4 : 0;
    if (data.length >= start + TOKEN_AT + Long.BYTES && data[start] == (byte) replyType) {
      replies.reply(incoming.sender(index), ByteBuffer.wrap(data).getLong(start + TOKEN_AT));
    }
  }

  private byte[] echoRequest(long token) {
    ByteBuffer packet = ByteBuffer.allocate(PACKET_SIZE);
    packet.put((byte) (ipv4 ? 8 : 128)).put((byte) 0).putShort((short) 0);
    packet.putShort(identifier).putShort((short) sequence++).putLong(token).put(SIGNATURE);
    if (ipv4) {
      int sum = 0;
      for (int i = 0; i < PACKET_SIZE; i += 2) {
        sum += packet.getChar(i);
      }
      sum = (sum & 0xffff) + (sum >>> 16);
      packet.putShort(2, (short) ~(sum + (sum >>> 16)));
    }
    return packet.array();
  }

  private void enlarge(int privilegedOption, int cappedOption, int size) {
    if (!Libc.trySet(fd, Libc.SOL_SOCKET, privilegedOption, size)) {
      Libc.trySet(fd, Libc.SOL_SOCKET, cappedOption, size);
    }
  }

  @Override
  public void close() {
    Libc.close(fd);
  }
}
