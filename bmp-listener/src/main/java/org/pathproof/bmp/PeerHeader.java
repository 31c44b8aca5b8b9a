package org.pathproof.bmp;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pathproof.bgp.Wire;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Peer;
import org.pathproof.model.View;

/** The per-peer header, less the BGP identifier and the timestamp, which routers get wrong. */
record PeerHeader(Peer peer, int flags, long peerAs) {
  static final int LENGTH = 42;

  private static final int IPV6 = 0x80;
  private static final int POST_POLICY = 0x40;
  private static final int TWO_BYTE_AS = 0x20;
  private static final int ADJ_RIB_OUT = 0x10;

  private static final IpAddress NO_ADDRESS = IpAddress.ipv4(0);
  private static final Peer.Type[] TYPES_BY_CODE = {
    Peer.Type.GLOBAL, Peer.Type.RD_INSTANCE, Peer.Type.LOCAL_INSTANCE, Peer.Type.LOC_RIB
  };

  /** Gives the same instance while the header stays the same, which it does for a whole table. */
  static final class Reader {
    /** Up to the BGP identifier. */
    private final byte[] recentBytes = new byte[30];

    private @Nullable PeerHeader recent;

    /** Null for a peer type that we do not know. */
    @Nullable PeerHeader read(byte[] bytes, int at, int end) throws BmpException {
      if (end - at < LENGTH) {
        throw BmpException.badMessage(
            "a per-peer header has " + LENGTH + " bytes, but only " + (end - at) + " are there");
      }
      if (recent == null
          || !Arrays.equals(
              recentBytes, 0, recentBytes.length, bytes, at, at + recentBytes.length)) {
        System.arraycopy(bytes, at, recentBytes, 0, recentBytes.length);
        recent = decode(bytes, at);
      }
      return recent;
    }
  }

  private static @Nullable PeerHeader decode(byte[] bytes, int at) {
    if (Wire.u8(bytes, at) >= TYPES_BY_CODE.length) {
      return null;
    }
    Peer.Type type = TYPES_BY_CODE[Wire.u8(bytes, at)];
    boolean locRib = type == Peer.Type.LOC_RIB;
    // Loc-RIB has flags of its own: there, 0x80 means "filtered".
    int flags = locRib ? 0 : Wire.u8(bytes, at + 1);
    IpAddress address = locRib ? NO_ADDRESS : address(bytes, at + 10, flags);
    return new PeerHeader(
        new Peer(type, Wire.i64(bytes, at + 2), address), flags, Wire.u32(bytes, at + 26));
  }

  private static IpAddress address(byte[] bytes, int at, int flags) {
    return (flags & IPV6) != 0 ? Wire.ipv6(bytes, at) : Wire.ipv4(bytes, at + 12);
  }

  /** Reads the router's own address from a Peer Up. */
  @Nullable IpAddress localAddress(byte[] bytes, int at) {
    IpAddress address = address(bytes, at, flags);
    return address.isUnspecified() ? null : address;
  }

  boolean twoByteAs() {
    return (flags & TWO_BYTE_AS) != 0;
  }

  View view() {
    if (peer.type() == Peer.Type.LOC_RIB) {
      return View.LOC;
    }
    boolean post = (flags & POST_POLICY) != 0;
    if ((flags & ADJ_RIB_OUT) != 0) {
      return post ? View.OUT_POST : View.OUT_PRE;
    }
    return post ? View.POST : View.PRE;
  }
}
