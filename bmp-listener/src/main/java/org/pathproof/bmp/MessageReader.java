package org.pathproof.bmp;

import org.jspecify.annotations.Nullable;
import org.pathproof.bgp.BgpException;
import org.pathproof.bgp.Fault;
import org.pathproof.bgp.MessageHeader;
import org.pathproof.bgp.Open;
import org.pathproof.bgp.OpenDecoder;
import org.pathproof.bgp.Update;
import org.pathproof.bgp.UpdateDecoder;
import org.pathproof.model.Peer;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.View;

/** Turns the messages of one connection into route events. It knows nothing of sockets. */
final class MessageReader {
  /** Where the results go. */
  interface Output {
    void emit(RouteEvent event);

    /** A message was dropped, whole or in part. */
    void badMessage(String problem);

    /** The router seems to be set up wrongly. */
    void advise(String problem);

    /** Earlier advice no longer applies. */
    void retract(String problem);
  }

  private static final int ROUTE_MONITORING = 0;
  private static final int PEER_DOWN = 2;
  private static final int PEER_UP = 3;
  private static final int INITIATION = 4;
  private static final int TERMINATION = 5;

  /** In a Peer Up, the local address and two ports come before the OPENs. */
  private static final int ENDPOINTS_LENGTH = 20;

  private final Output output;
  private final PeerTable peers;
  private final PeerHeader.Reader headers = new PeerHeader.Reader();
  private final UpdateDecoder updates = UpdateDecoder.forReports();

  MessageReader(BmpRouter router, Output output) {
    this.output = output;
    this.peers = new PeerTable(router);
  }

  /**
   * Reads the body of one message.
   *
   * @return the router's reason, if this message ends the connection
   * @throws BmpException if the connection cannot go on
   */
  @Nullable String read(int type, byte[] bytes, int body, int end) throws BmpException {
    try {
      switch (type) {
        case ROUTE_MONITORING, PEER_DOWN, PEER_UP -> readAboutPeer(type, bytes, body, end);
        case INITIATION -> readInitiation(bytes, body, end);
        case TERMINATION -> {
          return Descriptions.termination(bytes, body, end);
        }
        default -> {} // Statistics, route mirroring and unknown types change no route.
      }
    } catch (BmpException e) {
      if (e.endsConnection()) {
        throw e;
      }
      output.badMessage("dropped a message of type " + type + ": " + e.getMessage());
    }
    return null;
  }

  private void readInitiation(byte[] bytes, int body, int end) {
    String description = Descriptions.text(bytes, body, end, Descriptions.SYSTEM_DESCRIPTION);
    if (!description.isEmpty()) {
      peers.identify(description);
    }
    output.emit(
        new RouteEvent.Identity(
            Descriptions.text(bytes, body, end, Descriptions.SYSTEM_NAME), description));
  }

  private void readAboutPeer(int type, byte[] bytes, int body, int end) throws BmpException {
    PeerHeader header = headers.read(bytes, body, end);
    if (header == null) {
      return;
    }
    int at = body + PeerHeader.LENGTH;
    switch (type) {
      case ROUTE_MONITORING -> readRoutes(header, bytes, at, end);
      case PEER_UP -> readPeerUp(header, bytes, at, end);
      default -> {
        peers.down(header.peer());
        output.emit(
            new RouteEvent.PeerDown(
                header.peer(), header.peerAs(), Descriptions.peerDown(bytes, at, end)));
      }
    }
  }

  private void readPeerUp(PeerHeader header, byte[] bytes, int at, int end) throws BmpException {
    if (end - at < ENDPOINTS_LENGTH) {
      throw BmpException.badMessage("the Peer Up of " + header.peer() + " ends before its OPENs");
    }
    Open sent = null;
    Open received = null;
    try {
      int first = at + ENDPOINTS_LENGTH;
      sent = OpenDecoder.decode(bytes, first, end).orElse(null);
      int second = MessageHeader.end(bytes, first, end, MessageHeader.OPEN);
      received = OpenDecoder.decode(bytes, second, end).orElse(null);
    } catch (BgpException e) {
      output.badMessage(
          "ignored an OPEN in the Peer Up of " + header.peer() + ": " + e.getMessage());
    }
    peers.up(header.peer(), sent, received);
    output.emit(
        new RouteEvent.PeerUp(header.peer(), header.peerAs(), header.localAddress(bytes, at)));
  }

  private void readRoutes(PeerHeader header, byte[] bytes, int at, int end) throws BmpException {
    Peer peer = header.peer();
    View view = header.view();
    PeerTable.Entry entry = peers.get(peer);
    Update update;
    try {
      update = updates.decode(bytes, at, end, peers.format(entry, header));
    } catch (BgpException e) {
      output.badMessage("dropped an UPDATE of " + peer + ": " + e.getMessage());
      return;
    }
    Fault fault = update.fault();
    if (fault != null) {
      String action = fault.withdraws() ? "withdrew the routes" : "ignored an attribute";
      output.badMessage(action + " of an UPDATE of " + peer + ": " + fault.message());
    }
    if (!update.withdrawn().isEmpty()) {
      output.emit(new RouteEvent.Withdraw(peer, header.peerAs(), view, update.withdrawn()));
      if (fault == null) {
        entry.watch.withdrew(header, output);
      }
    }
    for (Update.Announcement announced : update.announced()) {
      output.emit(
          new RouteEvent.Announce(
              peer, header.peerAs(), view, announced.routes(), announced.attributes()));
      entry.watch.announced(view, output);
    }
    if (update.endOfRib() != null) {
      output.emit(new RouteEvent.EndOfRib(peer, view, update.endOfRib()));
    }
  }
}
