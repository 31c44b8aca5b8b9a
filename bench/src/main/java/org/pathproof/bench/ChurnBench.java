package org.pathproof.bench;

import com.fasterxml.jackson.databind.JsonNode;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.pathproof.bgp.speaker.BgpSpeaker;
import org.pathproof.bgp.speaker.SessionSettings;
import org.pathproof.lab.Node;
import org.pathproof.lab.Shell;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.policy.verdict.ValidatorCommunities;
import org.pathproof.testkit.BmpMessages;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Every second, hundreds of routes come and go. Every few seconds a neighbour is replaced by one
 * with another next hop, and the whole table is listed. Twice a minute BMP and RTR connect anew,
 * and the agent reloads.
 */
@Command(
    name = "churn",
    description = "The agent's heap, threads, descriptors and routing rules under long churn.")
final class ChurnBench extends SealedBench {
  private static final int PREFIXES = 10_000;
  private static final int NEIGHBORS = 4;
  private static final int CHANGES_PER_TICK = 50;
  private static final long TICK_MILLIS = 100;
  private static final int TICKS_PER_NEIGHBOR = 30;
  private static final int TICKS_PER_CONNECTION = 300;

  /** By then the RTR history is full, and every next hop has its routing rule. */
  private static final int WARM_UP_RECORDS = 900_000;

  private static final long WARM_UP_TICK_MILLIS = 10;
  private static final double HEAP_TOLERANCE = 1.05;

  private static final String CONFIG =
      """
      probe: {recheck: 10s, rate: 50000}
      policy: {pending: hold, remember: 1m}
      bmp: {resync-quiet: 2s}
      routers:
        - {name: edge, kind: frr, asn: 65004, address: 127.0.0.1, bgp: {local: 127.0.0.3, remote: 192.0.2.1, steer: true}}
      """;

  @Option(
      names = "--minutes",
      paramLabel = "N",
      description = "How long it lasts, after a warm-up of about four (default: ${DEFAULT-VALUE}).")
  int minutes = 20;

  private record Usage(long heap, long threads, long descriptors, long rules) {
    static Usage of(AgentProgram agent) {
      return new Usage(
          agent.liveHeap(),
          agent.threads(),
          agent.descriptors(),
          Shell.run("ip", "rule").lines().count());
    }

    boolean exceeds(Usage first) {
      return heap > HEAP_TOLERANCE * first.heap
          || threads > first.threads
          || descriptors > first.descriptors
          || rules > first.rules;
    }
  }

  private final Random random = new Random(1);
  private final AtomicLong records = new AtomicLong();
  private final List<Usage> usages = new ArrayList<>();
  private int oldestNeighbor;

  /** The second address of each prefix is dead. */
  @Override
  void prepare(Node edge, Node upstream) {
    upstream.run(
        "nft 'table ip loss { chain in { type filter hook input priority 0; ip daddr & 255.0.0.15"
            + " == 29.0.0.2 drop; }; }'");
  }

  @Override
  void measure() throws IOException, InterruptedException {
    IpAddress router = IpAddress.parse("192.0.2.1");
    try (BgpSpeaker speaker =
            new BgpSpeaker(
                new MultiThreadIoEventLoopGroup(
                    1, new DefaultThreadFactory("bgp", true), EpollIoHandler.newFactory()));
        AgentProgram agent = AgentProgram.start(CONFIG)) {
      var unused =
          speaker.add(
              new SessionSettings(
                  "agent",
                  65004,
                  65004,
                  router,
                  router,
                  IpAddress.parse("127.0.0.3"),
                  179,
                  false,
                  179,
                  null,
                  Duration.ofMinutes(1),
                  Duration.ofSeconds(1)),
              new Deaf());
      report("Warming up, for about four minutes.");
      report(
          "minute  live heap  resident  threads  descriptors  rules  probes sent  feed changes "
              + " steering updates");
      while (records.get() < WARM_UP_RECORDS) {
        long before = records.get();
        connectAndChurn(agent, WARM_UP_TICK_MILLIS, () -> {});
        check(records.get() > before, "the feed has stopped changing");
      }
      for (int half = 0; half <= 2 * minutes; half++) {
        int minute = half / 2;
        boolean samples = half % 4 == 0 || half == 2 * minutes;
        connectAndChurn(agent, TICK_MILLIS, samples ? () -> sample(agent, minute) : () -> {});
      }
      check(!usages.get(usages.size() - 1).exceeds(usages.get(0)), "the agent has grown");
    }
  }

  /** {@code last} runs while the connections are still open. */
  private void connectAndChurn(AgentProgram agent, long tickMillis, Runnable last)
      throws IOException, InterruptedException {
    try (Socket bmp = AgentProgram.connect(1, AgentProgram.BMP_PORT);
        FeedClient feed = new FeedClient(AgentProgram.connect(1, AgentProgram.RTR_PORT))) {
      feed.follow((record, announced) -> records.incrementAndGet());
      Shell.run("kill", "-HUP", String.valueOf(agent.pid()));
      churn(bmp.getOutputStream(), tickMillis);
      last.run();
    }
  }

  private void sample(AgentProgram agent, int minute) {
    JsonNode status = agent.status();
    check(!status.get("problems").toString().contains("internal error"), agent.output());
    Usage usage = Usage.of(agent);
    usages.add(usage);
    report(
        "%6d  %6.1f MB  %5.0f MB  %7d  %11d  %5d  %,11d  %,12d  %,16d",
        minute,
        usage.heap() / 1e6,
        agent.residentMegabytes(),
        usage.threads(),
        usage.descriptors(),
        usage.rules(),
        status.at("/prober/sent").asLong(),
        records.get(),
        status.at("/routers/0/bgp/updatesSent").asLong());
  }

  private void churn(OutputStream bmp, long tickMillis) throws IOException, InterruptedException {
    for (int tick = 1; tick <= TICKS_PER_CONNECTION; tick++) {
      for (int i = 0; i < CHANGES_PER_TICK; i++) {
        change(bmp);
      }
      if (tick % TICKS_PER_NEIGHBOR == 0) {
        bmp.write(BmpMessages.peerDown(neighbor(oldestNeighbor), 100 + oldestNeighbor));
        oldestNeighbor = (oldestNeighbor + 1) % NEXT_HOPS;
        try (InputStream routes = AgentProgram.open("/api/v1/routes")) {
          routes.transferTo(OutputStream.nullOutputStream());
        }
      }
      Thread.sleep(tickMillis);
    }
  }

  private void change(OutputStream bmp) throws IOException {
    int number = (oldestNeighbor + random.nextInt(NEIGHBORS)) % NEXT_HOPS;
    int index = random.nextInt(PREFIXES);
    Prefix prefix = answering(index);
    boolean withdraws = random.nextInt(3) == 0;
    // Few enough AS paths for the model to learn them all during the warm-up.
    long transit = 1000L + random.nextInt(4);
    // One announcement in ten names a validator that is dead, so that there is something to steer
    // around.
    boolean dead = random.nextInt(10) == 0;
    for (View view : List.of(View.PRE, View.POST)) {
      PathAttributes attributes =
          PathAttributes.of(
                  AsPath.sequence(100 + number, transit, 2000 + index % 100),
                  neighbor(number).address())
              .withLargeCommunities(
                  ValidatorCommunities.naming(
                      IpAddress.ipv4(prefix.address().ipv4Bits() + (dead ? 2 : 1))));
      bmp.write(
          withdraws
              ? BmpMessages.withdraw(neighbor(number), 100 + number, view, prefix)
              : BmpMessages.announce(neighbor(number), 100 + number, view, attributes, prefix));
    }
  }
}
