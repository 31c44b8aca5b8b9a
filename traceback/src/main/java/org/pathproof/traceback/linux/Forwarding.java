package org.pathproof.traceback.linux;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Bytes;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.traceback.wire.IpPacket;

/** Questions to the kernel's routing and neighbour tables. */
public final class Forwarding implements AutoCloseable {
  private static final int GET_ROUTE = 26;
  private static final int GET_NEIGHBOR = 30;
  private static final int HEADER = 12;
  private static final int FIB_MATCH = 0x2000;
  private static final int DESTINATION = 1;
  private static final int SOURCE = 2;
  private static final int IN_DEVICE = 3;
  private static final int OUT_DEVICE = 4;
  private static final int GATEWAY = 5;
  private static final int MULTIPATH = 9;
  private static final int MARK = 16;
  private static final int VIA = 18;
  private static final int NEXT_HOP_HEADER = 8;
  private static final int NEIGHBOR_ADDRESS = 1;
  private static final int NEIGHBOR_HARDWARE = 2;

  /** An interface and an address on its link; without the address, the link itself. */
  public record Hop(int device, @Nullable IpAddress gateway) {}

  /** A route of the kernel's, with all of its next hops. */
  public record Entry(int prefixLength, List<Hop> hops) {
    static final Entry NONE = new Entry(0, List.of());
  }

  private final Netlink netlink;

  public Forwarding() throws KernelException {
    netlink = new Netlink(Netlink.ROUTE);
  }

  /** The route of a forwarded packet, with policy routing applied. */
  public Entry route(IpPacket packet, Capture capture) {
    return route(
        packet.destination(),
        packet.source().family().bits(),
        new Attributes()
            .bytes(SOURCE, packet.source().toBytes())
            .hostInt(IN_DEVICE, capture.in())
            .hostInt(MARK, capture.mark()));
  }

  public Entry route(IpAddress destination) {
    return route(destination, 0, new Attributes());
  }

  private Entry route(IpAddress destination, int sourceLength, Attributes attributes) {
    Family family = destination.family();
    byte[] header =
        Attributes.hostOrder(HEADER)
            .put((byte) Libc.addressFamily(family))
            .put((byte) family.bits())
            .put((byte) sourceLength)
            .putInt(8, FIB_MATCH)
            .array();
    try {
      return netlink
          .exchange(
              "look up a route",
              Netlink.request(
                  GET_ROUTE, 0, header, attributes.bytes(DESTINATION, destination.toBytes())))
          .stream()
          .map(reply -> entry(reply.body()))
          .findFirst()
          .orElse(Entry.NONE);
    } catch (KernelException e) {
      // That is how the kernel says that there is no route, or only one that rejects.
      return Entry.NONE;
    }
  }

  private static Entry entry(ByteBuffer route) {
    Map<Integer, ByteBuffer> values = Attributes.read(route, HEADER);
    List<Hop> hops = new ArrayList<>();
    ByteBuffer device = values.get(OUT_DEVICE);
    if (device != null) {
      hops.add(new Hop(device.getInt(0), gateway(values)));
    }
    ByteBuffer several = values.get(MULTIPATH);
    for (int at = 0;
        several != null && at < several.limit();
        at += Attributes.align(several.getChar(at))) {
      ByteBuffer hop = Attributes.slice(several, at, several.getChar(at));
      hops.add(new Hop(hop.getInt(4), gateway(Attributes.read(hop, NEXT_HOP_HEADER))));
    }
    return new Entry(Byte.toUnsignedInt(route.get(1)), hops);
  }

  private static @Nullable IpAddress gateway(Map<Integer, ByteBuffer> values) {
    ByteBuffer otherFamily = values.get(VIA);
    return otherFamily != null
        ? address(otherFamily, Character.BYTES)
        : address(values.get(GATEWAY), 0);
  }

  private static @Nullable IpAddress address(@Nullable ByteBuffer value, int from) {
    if (value == null) {
      return null;
    }
    byte[] bytes = Attributes.copy(value, from, value.limit());
    return bytes.length == Family.IPV4.bytes() || bytes.length == Family.IPV6.bytes()
        ? IpAddress.of(bytes)
        : null;
  }

  /** The ARP and neighbour discovery tables. */
  public Map<Hop, Bytes> hardwareAddresses() throws KernelException {
    Map<Hop, Bytes> addresses = new HashMap<>();
    for (Netlink.Reply reply :
        netlink.exchange(
            "list the neighbours",
            Netlink.request(GET_NEIGHBOR, Netlink.DUMP, new byte[HEADER], new Attributes()))) {
      Map<Integer, ByteBuffer> values = Attributes.read(reply.body(), HEADER);
      ByteBuffer hardware = values.get(NEIGHBOR_HARDWARE);
      if (hardware != null) {
        addresses.put(
            new Hop(reply.body().getInt(4), address(values.get(NEIGHBOR_ADDRESS), 0)),
            Tap.bytes(hardware, 0, hardware.limit()));
      }
    }
    return addresses;
  }

  @Override
  public void close() {
    netlink.close();
  }
}
