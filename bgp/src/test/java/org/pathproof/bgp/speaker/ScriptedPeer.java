package org.pathproof.bgp.speaker;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import org.pathproof.bgp.BgpException;
import org.pathproof.bgp.Update;
import org.pathproof.bgp.UpdateDecoder;
import org.pathproof.bgp.UpdateFormat;
import org.pathproof.bgp.Wire;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.testkit.BgpMessages;
import org.pathproof.testkit.Octets;

/** The far end of a connection, played one message at a time. */
final class ScriptedPeer implements AutoCloseable {
  static final byte[] KEEPALIVE = BgpMessages.message(4, new byte[0]);
  static final int PATIENCE_MILLIS = 60_000;

  private final Socket socket;
  private final DataInputStream in;
  private final UpdateDecoder decoder = UpdateDecoder.forSession();
  boolean fourByteAs = true;

  ScriptedPeer(Socket socket) throws IOException {
    this.socket = socket;
    socket.setSoTimeout(PATIENCE_MILLIS);
    socket.setTcpNoDelay(true);
    in = new DataInputStream(socket.getInputStream());
  }

  /** Changes the hold time and router id of an OPEN. */
  static byte[] with(byte[] open, int holdSeconds, String routerId) {
    return ByteBuffer.wrap(open.clone())
        .putShort(22, (short) holdSeconds)
        .put(24, IpAddress.parse(routerId).toBytes())
        .array();
  }

  void send(byte[]... messages) throws IOException {
    socket.getOutputStream().write(Octets.concat(messages));
  }

  /** Exchanges OPENs, but keeps back the KEEPALIVE that would establish the session. */
  void confirm(byte[] open) throws IOException {
    read(1);
    send(open);
    read(4);
  }

  void establish(byte[] open) throws IOException {
    confirm(open);
    send(KEEPALIVE);
  }

  /** The next message, which must be of this type. KEEPALIVEs on the way are skipped. */
  byte[] read(int type) throws IOException {
    byte[] message = next();
    while (type != 4 && message[18] == 4) {
      message = next();
    }
    assertThat(message[18]).as(HexFormat.of().formatHex(message)).isEqualTo((byte) type);
    return message;
  }

  Update update() throws IOException, BgpException {
    byte[] message = read(2);
    Update update =
        decoder.decode(message, 0, message.length, UpdateFormat.of(fourByteAs, Set.of()));
    assertThat(update.fault()).isNull();
    return update;
  }

  /** The routes that come before the End-of-RIB markers of these families. */
  Map<Prefix, PathAttributes> table(Family... families) throws IOException, BgpException {
    Map<Prefix, PathAttributes> table = new HashMap<>();
    Update update = update();
    for (; update.endOfRib() == null; update = update()) {
      apply(update, table);
    }
    for (int i = 0; i < families.length; i++) {
      assertThat((i == 0 ? update : update()).endOfRib()).isEqualTo(families[i]);
    }
    return table;
  }

  static void apply(Update update, Map<Prefix, PathAttributes> table) {
    update
        .withdrawn()
        .forEach(
            route ->
                assertThat(table.remove(route.prefix())).as("needless withdrawal").isNotNull());
    update
        .announced()
        .forEach(
            some -> some.routes().forEach(route -> table.put(route.prefix(), some.attributes())));
  }

  /** Expects a NOTIFICATION with this body, and then the end of the connection. */
  void expectNotification(String bodyInHex) throws IOException {
    assertThat(read(3)).isEqualTo(BgpMessages.message(3, Octets.hex(bodyInHex)));
    expectEnd();
  }

  void expectEnd() throws IOException {
    try (socket) {
      assertThat(in.read()).isEqualTo(-1);
    } catch (SocketException reset) {
      assertThat(reset).hasMessageContaining("reset");
    }
  }

  private byte[] next() throws IOException {
    byte[] header = new byte[19];
    in.readFully(header);
    int length = Wire.u16(header, 16);
    assertThat(length).isBetween(19, 4096);
    byte[] message = Arrays.copyOf(header, length);
    in.readFully(message, 19, length - 19);
    return message;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
