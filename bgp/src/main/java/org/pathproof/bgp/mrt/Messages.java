package org.pathproof.bgp.mrt;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.pathproof.bgp.BgpError;
import org.pathproof.bgp.BgpException;
import org.pathproof.bgp.Fault;
import org.pathproof.bgp.MessageHeader;
import org.pathproof.bgp.Multicast;
import org.pathproof.bgp.NlriReader;
import org.pathproof.bgp.Update;
import org.pathproof.bgp.UpdateDecoder;
import org.pathproof.bgp.UpdateFormat;
import org.pathproof.bgp.Wire;
import org.pathproof.model.Family;
import org.pathproof.model.Peer;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.View;

/** Reads the records that hold a BGP message or a state change. */
final class Messages {
  // Subtypes of BGP4MP.
  private static final int STATE_CHANGE = 0;
  private static final int MESSAGE = 1;
  private static final int MESSAGE_AS4 = 4;
  private static final int STATE_CHANGE_AS4 = 5;
  private static final int MESSAGE_LOCAL = 6;
  private static final int MESSAGE_AS4_LOCAL = 7;
  private static final int MESSAGE_ADDPATH = 8;
  private static final int MESSAGE_AS4_ADDPATH = 9;
  private static final int MESSAGE_LOCAL_ADDPATH = 10;
  private static final int MESSAGE_AS4_LOCAL_ADDPATH = 11;

  // Subtypes of the deprecated type.
  private static final int OLD_UPDATE = 1;
  private static final int OLD_STATE_CHANGE = 3;

  private static final int LONGEST_BODY = 0xffff - MessageHeader.LENGTH;

  private final Records records;
  private final Fields body;
  private final DumpListener listener;
  private final UpdateDecoder decoder = UpdateDecoder.forReports();
  private long millis;

  Messages(Records records, DumpListener listener) {
    this.records = records;
    this.body = records.body;
    this.listener = listener;
  }

  void readBgp4mp() throws BadRecord, BgpException {
    millis = records.seconds * 1000;
    if (records.type == Records.BGP4MP_ET) {
      millis += Integer.toUnsignedLong(body.i32()) / 1000;
    }
    int subtype = records.subtype;
    boolean fourByteAs =
        switch (subtype) {
          case STATE_CHANGE, MESSAGE, MESSAGE_ADDPATH -> false;
          case STATE_CHANGE_AS4, MESSAGE_AS4, MESSAGE_AS4_ADDPATH -> true;
          case MESSAGE_LOCAL, MESSAGE_AS4_LOCAL, MESSAGE_LOCAL_ADDPATH, MESSAGE_AS4_LOCAL_ADDPATH ->
              throw new BadRecord("messages that the collector itself sent are skipped");
          default -> throw new BadRecord("BGP4MP records of subtype " + subtype + " are skipped");
        };
    boolean isState = subtype == STATE_CHANGE || subtype == STATE_CHANGE_AS4;
    long peerAs = body.asn(fourByteAs);
    body.asn(fourByteAs); // The collector's.
    if (namesNoPeer(isState)) {
      return;
    }
    body.skip(2); // The interface.
    Family family = Fields.family(body.u16());
    Peer peer = Peer.global(body.address(family));
    body.skip(family.bytes());
    if (isState) {
      stateChange(peer, peerAs);
    } else if (body.end - body.at < MessageHeader.LENGTH
        || body.bytes[body.at + MessageHeader.LENGTH - 1] == MessageHeader.UPDATE) {
      UpdateFormat format = format(fourByteAs, subtype >= MESSAGE_ADDPATH);
      update(peer, peerAs, decode(format), this::unicast);
      byte[] multicast = Multicast.asUnicast(body.bytes, body.at);
      if (multicast != null) {
        update(
            peer,
            peerAs,
            decoder.decode(multicast, 0, multicast.length, format),
            listener::multicast);
      }
    } else {
      MessageHeader.checkedLength(body.bytes, body.at);
    }
  }

  private Update decode(UpdateFormat format) throws BgpException, BadRecord {
    try {
      return decoder.decode(body.bytes, body.at, body.end, format);
    } catch (BgpException e) {
      if (e.error() != BgpError.INVALID_NETWORK_FIELD
          || records.subtype >= MESSAGE_ADDPATH
          || !dropCutPrefix()) {
        throw e;
      }
      Update rest = decoder.decode(body.bytes, body.at, body.end, format);
      records.warn("the last prefix of the UPDATE is cut short, and is left out");
      return rest;
    }
  }

  /**
   * Shortens the message, whose lengths have been checked, to its whole prefixes, if it has any.
   */
  private boolean dropCutPrefix() throws BadRecord {
    int start = body.skip(MessageHeader.LENGTH);
    int lengthAt = body.at - 3;
    int end = start + Wire.u16(body.bytes, lengthAt);
    body.skip(body.u16()); // The withdrawn routes.
    body.skip(body.u16()); // The attributes.
    int first = body.at;
    int whole = first;
    while (body.at < end) {
      whole = body.at;
      int length = body.prefixLength(Family.IPV4);
      body.at += (length + 7) / 8;
    }
    boolean isCut = body.at > end && whole > first;
    ByteBuffer.wrap(body.bytes).putShort(lengthAt, (short) (whole - start));
    body.at = start;
    return isCut;
  }

  /** Zebra left the addresses out for a connection whose OPEN it had not yet accepted. */
  private boolean namesNoPeer(boolean isState) {
    int left = body.end - body.at;
    return isState
        ? left == 4
        : left >= MessageHeader.LENGTH
            && Wire.i64(body.bytes, body.at) == -1
            && body.bytes[body.at + MessageHeader.LENGTH - 1] != MessageHeader.UPDATE;
  }

  /**
   * BIRD 1 wrote path ids without the subtype that says so. Each record is judged by itself, so
   * that a damaged one cannot change how the next is read.
   */
  private static UpdateFormat format(boolean fourByteAs, boolean pathIds) {
    return new UpdateFormat(
        fourByteAs,
        NlriReader.adaptive(Family.IPV4, pathIds),
        NlriReader.adaptive(Family.IPV6, pathIds),
        UnaryOperator.identity());
  }

  /** Its other subtypes hold no routes. */
  void readDeprecated() throws BadRecord, BgpException {
    if (records.subtype != OLD_UPDATE && records.subtype != OLD_STATE_CHANGE) {
      return;
    }
    millis = records.seconds * 1000;
    long peerAs = body.u16();
    Peer peer = Peer.global(body.address(Family.IPV4));
    if (records.subtype == OLD_STATE_CHANGE) {
      stateChange(peer, peerAs);
      return;
    }
    body.skip(6); // The collector's AS and address.
    if (body.end - body.at > LONGEST_BODY) {
      throw new BadRecord("the UPDATE is longer than any BGP message");
    }
    byte[] message =
        MessageHeader.message(
            MessageHeader.UPDATE, Arrays.copyOfRange(body.bytes, body.at, body.end));
    update(
        peer,
        peerAs,
        decoder.decode(message, 0, message.length, UpdateFormat.of(false, Set.of())),
        this::unicast);
  }

  private void stateChange(Peer peer, long peerAs) throws BadRecord {
    RouteEvent down = StateChanges.event(peer, peerAs, body.u16(), body.u16());
    if (down != null) {
      listener.event(millis, false, down);
    }
  }

  private void unicast(RouteEvent event) {
    listener.event(millis, false, event);
  }

  private void update(Peer peer, long peerAs, Update update, Consumer<RouteEvent> sink) {
    Fault fault = update.fault();
    if (fault != null) {
      records.warn(
          fault.message()
              + (fault.withdraws()
                  ? "; its routes count as withdrawn"
                  : "; the attribute is left out"));
    }
    if (!update.withdrawn().isEmpty()) {
      sink.accept(new RouteEvent.Withdraw(peer, peerAs, View.PRE, update.withdrawn()));
    }
    for (Update.Announcement routes : update.announced()) {
      sink.accept(
          new RouteEvent.Announce(peer, peerAs, View.PRE, routes.routes(), routes.attributes()));
    }
  }
}
