package org.pathproof.bench;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.Vrp;

/** A router's end of RTR version 1. It shares no code with the product. */
final class FeedClient implements AutoCloseable {
  private static final int SERIAL_NOTIFY = 0;
  private static final int IPV4_PREFIX = 4;
  private static final int IPV6_PREFIX = 6;
  private static final int END_OF_DATA = 7;
  private static final int CACHE_RESET = 8;
  static final int ERROR_REPORT = 10;
  static final byte[] RESET_QUERY = {1, 2, 0, 0, 0, 0, 0, 8};

  /** Hears of each record in a response. */
  interface Listener {
    void record(Vrp record, boolean announced);
  }

  private final Socket socket;
  private final DataInputStream answers;
  private short session;
  private int serial;

  FeedClient(Socket socket) throws IOException {
    this.socket = socket;
    answers = new DataInputStream(new BufferedInputStream(socket.getInputStream(), 1 << 16));
    socket.getOutputStream().write(RESET_QUERY);
  }

  /** Answers any Serial Notify, and reads up to the next End of Data. */
  void readUpdate(Listener listener) throws IOException {
    while (true) {
      int type = answers.readUnsignedShort() & 0xff;
      short field = answers.readShort();
      byte[] body = answers.readNBytes(answers.readInt() - 8);
      switch (type) {
        case SERIAL_NOTIFY ->
            socket
                .getOutputStream()
                .write(
                    ByteBuffer.allocate(12)
                        .putShort((short) 0x0101)
                        .putShort(session)
                        .putInt(12)
                        .putInt(serial)
                        .array());
        case IPV4_PREFIX, IPV6_PREFIX -> listener.record(record(body), body[0] == 1);
        case END_OF_DATA -> {
          session = field;
          serial = ByteBuffer.wrap(body).getInt();
          return;
        }
        case CACHE_RESET, ERROR_REPORT ->
            throw new IOException("the cache sent a PDU of type " + type);
        default -> {}
      }
    }
  }

  /** The records of a whole response. */
  static Set<Vrp> records(ByteBuffer response) {
    Set<Vrp> records = new HashSet<>();
    for (int at = 0; at < response.limit(); at += response.getInt(at + 4)) {
      if (response.get(at + 1) == IPV4_PREFIX || response.get(at + 1) == IPV6_PREFIX) {
        byte[] body = new byte[response.getInt(at + 4) - 8];
        response.get(at + 8, body);
        SealedBench.check(records.add(record(body)), "a record came twice");
      }
    }
    return records;
  }

  private static Vrp record(byte[] body) {
    return new Vrp(
        Prefix.of(IpAddress.of(Arrays.copyOfRange(body, 4, body.length - 4)), body[1] & 0xff),
        body[2] & 0xff,
        Integer.toUnsignedLong(ByteBuffer.wrap(body).getInt(body.length - 4)));
  }

  /** Reads on another thread until this is closed. */
  void follow(Listener listener) {
    Thread reader =
        new Thread(
            () -> {
              try {
                while (true) {
                  readUpdate(listener);
                }
              } catch (IOException e) {
                if (!socket.isClosed()) {
                  throw new UncheckedIOException(e);
                }
              }
            });
    reader.setDaemon(true);
    reader.setUncaughtExceptionHandler(
        (thread, failure) -> {
          System.err.println("the feed failed: " + failure);
          System.exit(1);
        });
    reader.start();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
