package org.pathproof.bench;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.model.Vrp;
import org.pathproof.policy.verdict.ValidatorCommunities;
import org.pathproof.testkit.BmpMessages;

/**
 * Plays the router for {@link LatencyBench}: announces one route at a time, and follows the feed.
 */
public final class LatencyRouter {
  private static final int ROUTES = 1_000;
  private static final Duration PAUSE = Duration.ofMillis(20);
  private static final long ORIGIN = 65005;
  private static final Peer UPSTREAM = Peer.global(IpAddress.parse("192.0.2.2"));
  private static final int SERIAL_NOTIFY = 0;
  private static final int IPV4_PREFIX = 4;
  private static final int END_OF_DATA = 7;

  private final OutputStream queries;
  private final DataInputStream answers;
  private short session;
  private int serial;

  private LatencyRouter(Socket rtr) throws IOException {
    rtr.setTcpNoDelay(true);
    rtr.setSoTimeout(10_000);
    queries = rtr.getOutputStream();
    answers = new DataInputStream(new BufferedInputStream(rtr.getInputStream()));
    queries.write(new byte[] {1, 2, 0, 0, 0, 0, 0, 8});
    readUpdate();
  }

  public static void main(String[] args) throws IOException {
    InetAddress agent = InetAddress.getLoopbackAddress();
    try (Socket bmp = new Socket(agent, 11019);
        Socket rtr = new Socket(agent, 3323)) {
      bmp.setTcpNoDelay(true);
      LatencyRouter router = new LatencyRouter(rtr);
      double[] millis = new double[ROUTES];
      for (int i = 0; i < ROUTES; i++) {
        millis[i] =
            router.time(Prefix.of(IpAddress.ipv4(10 << 24 | i << 8), 24), bmp.getOutputStream());
        LockSupport.parkNanos(PAUSE.toNanos());
      }
      double first = millis[0];
      Arrays.sort(millis);
      System.out.printf(
          Locale.ROOT,
          "Announcement to verdict in the feed, with the ping's round trip, %d routes from a cold"
              + " start:%nmedian %.2f ms, 99th percentile %.2f ms, first route %.0f ms%n",
          ROUTES,
          millis[ROUTES / 2],
          millis[ROUTES * 99 / 100],
          first);
    }
  }

  private double time(Prefix prefix, OutputStream bmp) throws IOException {
    PathAttributes attributes =
        PathAttributes.of(AsPath.sequence(65003, ORIGIN), UPSTREAM.address())
            .withLargeCommunities(
                ValidatorCommunities.naming(IpAddress.ipv4(prefix.address().ipv4Bits() + 1)));
    byte[] announcement = BmpMessages.announce(UPSTREAM, 65003, View.PRE, attributes, prefix);
    long start = System.nanoTime();
    bmp.write(announcement);
    List<Vrp> update = readUpdate();
    long end = System.nanoTime();
    if (!update.equals(List.of(Vrp.exact(prefix, ORIGIN)))) {
      throw new IOException("expected " + prefix + " to be valid, but the feed says " + update);
    }
    return (end - start) / 1e6;
  }

  /** Answers a Serial Notify, and returns the records up to the next End of Data. */
  private List<Vrp> readUpdate() throws IOException {
    List<Vrp> records = new ArrayList<>();
    while (true) {
      int type = answers.readUnsignedShort() & 0xff;
      short field = answers.readShort();
      ByteBuffer body = ByteBuffer.wrap(answers.readNBytes(answers.readInt() - 8));
      if (type == SERIAL_NOTIFY) {
        queries.write(
            ByteBuffer.allocate(12)
                .putShort((short) 0x0101)
                .putShort(session)
                .putInt(12)
                .putInt(serial)
                .array());
      } else if (type == IPV4_PREFIX) {
        records.add(
            new Vrp(
                Prefix.of(IpAddress.ipv4(body.getInt(4)), body.get(1)),
                body.get(2),
                Integer.toUnsignedLong(body.getInt(8))));
      } else if (type == END_OF_DATA) {
        session = field;
        serial = body.getInt();
        return records;
      }
    }
  }
}
