package org.pathproof.rtr;

import io.netty.buffer.ByteBuf;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.pathproof.model.Family;
import org.pathproof.model.Vrp;

/** The records of one response, in the order that its version asks for. */
final class Payload {
  private interface Encoder<T> {
    void write(ByteBuf out, int version, T record, boolean announce);
  }

  private record Section<T>(Iterator<T> records, Encoder<T> encoder, boolean announce) {
    void fill(ByteBuf out, int version, int bytes) {
      while (out.writerIndex() < bytes && records.hasNext()) {
        encoder.write(out, version, records.next(), announce);
      }
    }
  }

  private final int version;
  private final Deque<Section<?>> sections = new ArrayDeque<>();

  private Payload(int version) {
    this.version = version;
  }

  /** {@code announced} must descend, and {@code withdrawn} ascend. */
  static Payload of(
      int version, Iterable<Vrp> announced, Iterable<Vrp> withdrawn, Others before, Others after) {
    Payload payload = new Payload(version);
    if (version < 2) {
      payload.add(Pdus::prefix, announced.iterator(), withdrawn.iterator());
    } else {
      for (Family family : List.of(Family.IPV4, Family.IPV6)) {
        payload.add(
            Pdus::prefix,
            PrefixOrder.descending(announced, family),
            PrefixOrder.ascending(withdrawn, family));
      }
    }
    if (version > 0 && !before.equals(after)) {
      payload.add(
          Pdus::routerKey, after.keysNotIn(before).iterator(), before.keysNotIn(after).iterator());
      if (version > 1) {
        payload.add(
            Pdus::aspa,
            after.aspasNotIn(before).iterator(),
            before.customersNotIn(after).iterator());
      }
    }
    return payload;
  }

  private <T> void add(Encoder<T> encoder, Iterator<T> announced, Iterator<T> withdrawn) {
    sections.add(new Section<>(announced, encoder, true));
    sections.add(new Section<>(withdrawn, encoder, false));
  }

  /** Writes records until the buffer has so many bytes. False if none is left. */
  boolean fill(ByteBuf out, int bytes) {
    for (; !sections.isEmpty(); sections.removeFirst()) {
      sections.getFirst().fill(out, version, bytes);
      if (sections.getFirst().records().hasNext()) {
        return true;
      }
    }
    return false;
  }
}
