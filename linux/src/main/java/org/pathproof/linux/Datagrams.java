package org.pathproof.linux;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;

/** An array of {@code struct mmsghdr}, each with its own address, data and control message. */
final class Datagrams {
  private static final int MMSGHDR_SIZE = 64;
  private static final int NAME_LENGTH_AT = 8;
  private static final int IOV_AT = 16;
  private static final int IOV_COUNT_AT = 24;
  private static final int CONTROL_AT = 32;
  private static final int CONTROL_LENGTH_AT = 40;
  private static final int RECEIVED_LENGTH_AT = 56;

  // Where the parts of one datagram lie in its slot.
  private static final int IOVEC = 0;
  private static final int NAME = 16;
  private static final int CONTROL = 48;
  private static final int DATA = 96;
  private static final int SLOT_SIZE = 256;

  private static final int CMSGHDR_SIZE = 16;
  private static final int IP_PKTINFO = 8;
  private static final int IPV6_PKTINFO = 50;

  private final Family family;
  private final int count;
  private final NativeBuffer memory;
  private final ByteBuffer bytes;

  Datagrams(Family family, int count) {
    this.family = family;
    this.count = count;
    memory = new NativeBuffer(count * (MMSGHDR_SIZE + SLOT_SIZE));
    bytes = memory.bytes;
    for (int i = 0; i < count; i++) {
      int header = i * MMSGHDR_SIZE;
      long slot = memory.address + slot(i);
      bytes.putLong(header, slot + NAME).putInt(header + NAME_LENGTH_AT, Libc.SOCKADDR_IN6_SIZE);
      bytes.putLong(header + IOV_AT, slot + IOVEC).putLong(header + IOV_COUNT_AT, 1);
      bytes.putLong(header + CONTROL_AT, slot + CONTROL);
      bytes.putLong(slot(i) + IOVEC, slot + DATA).putLong(slot(i) + IOVEC + 8, SLOT_SIZE - DATA);
    }
  }

  /** Sends one datagram. A negative result means an error. */
  long send(int fd, @Nullable IpAddress source, IpAddress destination, byte[] data) {
    int slot = slot(0);
    bytes.putShort(slot + NAME, (short) Libc.addressFamily(family));
    bytes.put(slot + NAME + Libc.addressOffset(family), destination.toBytes());
    bytes.put(slot + DATA, data).putLong(slot + IOVEC + 8, data.length);
    bytes.putLong(CONTROL_LENGTH_AT, source == null ? 0 : putSource(slot + CONTROL, source));
    return Libc.sendmsg(fd, memory.address, 0);
  }

  /** Returns how many datagrams were read. A negative result means none, or an error. */
  int receive(int fd, int flags) {
    return Libc.recvmmsg(fd, memory.address, count, flags, 0);
  }

  IpAddress sender(int index) {
    return IpAddress.of(
        memory.copy(slot(index) + NAME + Libc.addressOffset(family), family.bytes()));
  }

  byte[] data(int index) {
    return memory.copy(slot(index) + DATA, bytes.getInt(index * MMSGHDR_SIZE + RECEIVED_LENGTH_AT));
  }

  /** Writes an {@code in_pktinfo} or {@code in6_pktinfo}, and returns the size of the message. */
  private int putSource(int at, IpAddress source) {
    boolean ipv4 = family == Family.IPV4;
    int size = CMSGHDR_SIZE + (ipv4 ? 12 : 20);
    bytes.putLong(at, size);
    bytes
        .putInt(at + 8, ipv4 ? 0 : Libc.IPPROTO_IPV6)
        .putInt(at + 12, ipv4 ? IP_PKTINFO : IPV6_PKTINFO);
    bytes.put(at + CMSGHDR_SIZE + (ipv4 ? 4 : 0), source.toBytes());
    return size;
  }

  private int slot(int index) {
    return count * MMSGHDR_SIZE + index * SLOT_SIZE;
  }
}
