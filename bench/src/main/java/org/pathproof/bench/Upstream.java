package org.pathproof.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandler;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.time.Duration;
import java.util.stream.IntStream;
import org.pathproof.bgp.speaker.BgpSession;
import org.pathproof.bgp.speaker.BgpSpeaker;
import org.pathproof.bgp.speaker.SessionSettings;
import org.pathproof.lab.Network;
import org.pathproof.lab.Wait;
import org.pathproof.model.IpAddress;

/** Plays an upstream: sends a {@link PaperTable} for each line that it reads. */
public final class Upstream {
  private Upstream() {}

  /** Takes the upstream's number, and the table's two sizes. */
  public static void main(String[] args) throws IOException {
    int number = Integer.parseInt(args[0]);
    PaperTable table = new PaperTable(Integer.parseInt(args[1]), Integer.parseInt(args[2]));
    long asn = number == 1 ? 65003 : 65001;
    IpAddress local = IpAddress.parse(Network.neighbor(number, Network.PREFIX4));
    IpAddress edge = IpAddress.ipv4(local.ipv4Bits() - 1);
    BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    BgpSpeaker speaker =
        new BgpSpeaker(new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory()));

    BgpSession session =
        speaker.add(
            new SessionSettings(
                "edge",
                asn,
                65004,
                local,
                local,
                edge,
                179,
                true,
                179,
                null,
                Duration.ofMinutes(10),
                Duration.ofSeconds(1)),
            new Deaf());
    Wait.until("the session with edge is up", () -> session.status().state().equals("established"));
    System.out.println("ready");
    while (orders.readLine() != null) {
      IntStream.range(0, table.routes())
          .forEach(i -> session.announce(table.prefix(i), table.attributes(i, asn, local)));
    }
    System.exit(0);
  }
}
