package org.pathproof.traceback.linux;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Bytes;

/**
 * A ruleset in the kernel, and the copies that it makes. The table belongs to a socket, so the
 * kernel removes it however the process ends. Copies that are not read in time are lost, and the
 * packets themselves never wait.
 */
public final class Tap implements AutoCloseable {
  private static final int LOG_PACKET = 4 << 8;
  private static final int LOG_CONFIG = 4 << 8 | 1;
  private static final int CONFIG_COMMAND = 1;
  private static final int CONFIG_MODE = 2;
  private static final byte BIND = 1;
  private static final byte COPY_PACKET = 2;
  private static final int MARK = 2;
  private static final int IN_DEVICE = 4;
  private static final int OUT_DEVICE = 5;
  private static final int HARDWARE_ADDRESS = 8;
  private static final int PAYLOAD = 9;
  private static final int NETFILTER_HEADER = 4;
  private static final int SOL_NETLINK = 270;
  private static final int NETLINK_NO_ENOBUFS = 5;
  private static final int SO_RCVBUFFORCE = 33;
  private static final int BUFFER_BYTES = 2 << 20;

  private final Netlink log;
  private final Netlink owner;

  public Tap(Ruleset rules) throws KernelException {
    log = new Netlink(Netlink.NETFILTER);
    try {
      owner = new Netlink(Netlink.NETFILTER);
    } catch (KernelException e) {
      log.close();
      throw e;
    }
    try {
      Libc.prefer(log.fd, SOL_NETLINK, NETLINK_NO_ENOBUFS, 1);
      Libc.prefer(log.fd, Libc.SOL_SOCKET, SO_RCVBUFFORCE, BUFFER_BYTES);
      Attributes binding =
          new Attributes()
              .bytes(CONFIG_COMMAND, new byte[] {BIND})
              .bytes(CONFIG_MODE, ByteBuffer.allocate(6).putInt(0xffff).put(COPY_PACKET).array());
      log.exchange(
          "listen to NFLOG group " + rules.group,
          Netlink.request(LOG_CONFIG, Netlink.ACK, Netlink.netfilter(0, rules.group), binding));
      owner.exchange("add the nftables table " + rules.table, rules.toBatch());
    } catch (KernelException e) {
      close();
      throw e;
    }
  }

  /** The next copies; none if the time passes first. */
  public List<Capture> read(int millis) throws KernelException {
    List<Capture> captures = new ArrayList<>();
    for (Netlink.Reply reply : log.receive(millis)) {
      if (reply.type() == LOG_PACKET) {
        Map<Integer, ByteBuffer> values = Attributes.read(reply.body(), NETFILTER_HEADER);
        ByteBuffer payload = values.get(PAYLOAD);
        ByteBuffer sender = values.get(HARDWARE_ADDRESS);
        captures.add(
            new Capture(
                payload == null ? Bytes.EMPTY : bytes(payload, 0, payload.limit()),
                number(values.get(IN_DEVICE)),
                number(values.get(OUT_DEVICE)),
                number(values.get(MARK)),
                sender == null
                    ? Bytes.EMPTY
                    : bytes(sender, 4, Math.min(sender.limit(), 4 + sender.get(1)))));
      }
    }
    return captures;
  }

  static Bytes bytes(ByteBuffer value, int from, int to) {
    return Bytes.copyOf(Attributes.copy(value, from, to), 0, to - from);
  }

  private static int number(@Nullable ByteBuffer value) {
    return value == null ? 0 : value.order(ByteOrder.BIG_ENDIAN).getInt(0);
  }

  @Override
  public void close() {
    owner.close();
    log.close();
  }
}
