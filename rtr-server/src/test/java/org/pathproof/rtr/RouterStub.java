package org.pathproof.rtr;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.Vrp;
import org.pathproof.testkit.Octets;

/** A router's end of an RTR connection. Like a real one, it rejects duplicates and unknowns. */
final class RouterStub implements AutoCloseable {
  record Pdu(int version, int type, int field, ByteBuffer body) {
    long word(int index) {
      return Integer.toUnsignedLong(body.getInt(4 * index));
    }
  }

  final Set<Vrp> records = new HashSet<>();
  final List<String> lastResponse = new ArrayList<>();
  int sessionId;
  long serial;

  private final Socket socket = new Socket();
  private final DataInputStream input;
  private final int version;

  RouterStub(InetSocketAddress server, IpAddress source, int version) throws IOException {
    this.version = version;
    socket.setReceiveBufferSize(65_536);
    socket.setSoTimeout(60_000);
    socket.setTcpNoDelay(true);
    socket.bind(new InetSocketAddress(source.toInetAddress(), 0));
    socket.connect(server);
    input = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
  }

  void send(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }

  void resetQuery() throws IOException {
    send(new Octets().u8(version).u8(2).u16(0).u32(8).toArray());
  }

  void serialQuery(int session, long since) throws IOException {
    send(new Octets().u8(version).u8(1).u16(session).u32(12).u32(since).toArray());
  }

  Pdu read() throws IOException {
    int pduVersion = input.readUnsignedByte();
    int type = input.readUnsignedByte();
    int field = input.readUnsignedShort();
    return new Pdu(pduVersion, type, field, ByteBuffer.wrap(input.readNBytes(input.readInt() - 8)));
  }

  Pdu expect(int type) throws IOException {
    Pdu pdu = read();
    assertThat(pdu.type()).as("PDU type").isEqualTo(type);
    return pdu;
  }

  boolean hungUp() throws IOException {
    return input.read() == -1;
  }

  Pdu sync() throws IOException {
    records.clear();
    resetQuery();
    return readResponse();
  }

  Pdu catchUp() throws IOException {
    serialQuery(sessionId, serial);
    return readResponse();
  }

  /** Skips any Serial Notifies before the response, but allows none within it. */
  Pdu readResponse() throws IOException {
    Pdu pdu = read();
    while (pdu.type() == 0) {
      pdu = read();
    }
    assertThat(pdu.type()).isEqualTo(3);
    sessionId = pdu.field();
    lastResponse.clear();
    for (pdu = read(); pdu.type() == 4 || pdu.type() == 6; pdu = read()) {
      apply(pdu);
    }
    assertThat(List.of(pdu.version(), pdu.type(), pdu.field()))
        .containsExactly(version, 7, sessionId);
    serial = pdu.word(0);
    return pdu;
  }

  private void apply(Pdu pdu) {
    byte[] body = pdu.body().array();
    IpAddress address = IpAddress.of(Arrays.copyOfRange(body, 4, pdu.type() == 4 ? 8 : 20));
    Vrp vrp =
        new Vrp(Prefix.of(address, body[1] & 255), body[2] & 255, pdu.word(body.length / 4 - 1));
    boolean announce = body[0] == 1;
    if (pdu.version() != version || !(announce ? records.add(vrp) : records.remove(vrp))) {
      throw new AssertionError("a router would reject " + vrp + " in " + pdu);
    }
    if (lastResponse.size() < 100) {
      lastResponse.add((announce ? "+" : "-") + vrp.prefix());
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
