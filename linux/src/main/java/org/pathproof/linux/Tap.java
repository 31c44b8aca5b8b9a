package org.pathproof.linux;

import java.nio.ByteBuffer;
import java.util.List;
import org.pathproof.model.Bytes;

/**
 * An nftables table in the kernel, and the copies that it makes to an NFLOG group. Copies that are
 * not read in time are lost, and the packets themselves never wait.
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
  private static final int BUFFER_BYTES = 2 << 20;

  private final Netlink log;
  private final Netlink owner;

  public Tap(NftTable table, int group) throws ErrnoException {
    log = Netlink.netfilter();
    try {
      owner = Netlink.netfilter();
    } catch (ErrnoException e) {
      log.close();
      throw e;
    }
    try {
      log.trySet(Netlink.NO_ENOBUFS, 1);
      Libc.trySet(log.fd, Libc.SOL_SOCKET, Libc.SO_RCVBUFFORCE, BUFFER_BYTES);
      log.change(
          "listen to NFLOG group " + group,
          LOG_CONFIG,
          0,
          NetlinkMessage.netfilter(0, group)
              .with(CONFIG_COMMAND, new byte[] {BIND})
              .with(CONFIG_MODE, ByteBuffer.allocate(6).putInt(0xffff).put(COPY_PACKET).array()));
      table.install(owner);
    } catch (ErrnoException e) {
      close();
      throw e;
    }
  }

  /** The next copies; none if the time passes first. */
  public List<Capture> read(int millis) throws ErrnoException {
    if (!Libc.awaitInput(log.fd, millis)) {
      return List.of();
    }
    return log.receive("read from netlink", NETFILTER_HEADER).stream()
        .filter(reply -> reply.type() == LOG_PACKET)
        .map(reply -> capture(reply.body()))
        .toList();
  }

  private static Capture capture(NetlinkMessage copy) {
    byte[] payload = copy.bytes(PAYLOAD);
    byte[] sender = copy.bytes(HARDWARE_ADDRESS);
    return new Capture(
        payload == null ? Bytes.EMPTY : Bytes.copyOf(payload, 0, payload.length),
        copy.be32(IN_DEVICE),
        copy.be32(OUT_DEVICE),
        copy.be32(MARK),
        sender == null
            ? Bytes.EMPTY
            : Bytes.copyOf(sender, 4, Math.min(sender.length, 4 + sender[1])));
  }

  @Override
  public void close() {
    owner.close();
    log.close();
  }
}
