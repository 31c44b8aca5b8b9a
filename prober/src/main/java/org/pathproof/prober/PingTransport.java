package org.pathproof.prober;

import io.netty.channel.IoEvent;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.unix.FileDescriptor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.linux.ErrnoException;
import org.pathproof.linux.IcmpSocket;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.ProbeResult;

/** Probes with ICMP echo. A reply counts if the validator sent it and it has an attempt's token. */
final class PingTransport implements Transport {
  private static final int CAPACITY = 250_000;
  private static final int BATCH = 128;

  private record Sent(Probe probe, long at) {}

  private final IoEventLoop loop;
  private final Map<Family, Listener> listeners = new EnumMap<>(Family.class);
  private final Map<Long, Sent> unanswered = new HashMap<>();
  private final SecureRandom random = new SecureRandom();
  private final ByteBuffer tokens = ByteBuffer.allocate(4096).position(4096);

  PingTransport(IoEventLoop loop) {
    this.loop = loop;
  }

  @Override
  public Exchange open(Probe probe) {
    return new Ping(probe);
  }

  @Override
  public int capacity() {
    return CAPACITY;
  }

  @Override
  public int batch() {
    return BATCH;
  }

  @Override
  public List<String> problems() {
    try {
      listener(Family.IPV4);
      return List.of();
    } catch (IOException e) {
      return List.of(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public void close() {
    listeners.values().forEach(Listener::close);
  }

  private Listener listener(Family family) throws IOException {
    Listener listener = listeners.get(family);
    if (listener == null) {
      listener = new Listener(openSocket(family));
      listener.register();
      listeners.put(family, listener);
    }
    return listener;
  }

  private static IcmpSocket openSocket(Family family) throws IOException {
    try {
      return IcmpSocket.open(family);
    } catch (ErrnoException e) {
      if (e.isDenied()) {
        throw new IOException(
            "CAP_NET_RAW is missing, so no ping can be sent; grant it, or include the agent's"
                + " group in net.ipv4.ping_group_range",
            e);
      }
      throw e;
    }
  }

  private long nextToken() {
    if (!tokens.hasRemaining()) {
      random.nextBytes(tokens.clear().array());
    }
    return tokens.getLong();
  }

  private void onReply(IpAddress sender, long token) {
    Sent sent = unanswered.get(token);
    if (sent != null && sent.probe().validator().equals(sender)) {
      Duration roundTrip = Duration.ofNanos(System.nanoTime() - sent.at());
      sent.probe().end(ProbeResult.reached("ping answered", roundTrip));
    }
  }

  private final class Ping implements Exchange {
    private final Probe probe;
    private final List<Long> ownTokens = new ArrayList<>(1);
    private final long overrunsAtStart;

    Ping(Probe probe) {
      this.probe = probe;
      overrunsAtStart = overruns();
    }

    @Override
    public void attempt() {
      Long token = nextToken();
      try {
        IcmpSocket socket = listener(probe.validator().family()).socket;
        Sent sent = new Sent(probe, System.nanoTime());
        socket.send(probe.egress().mark(), probe.egress().source(), probe.validator(), token);
        unanswered.put(token, sent);
        ownTokens.add(token);
      } catch (IOException e) {
        probe.attemptFailed(Probe.localError(e), !ownTokens.isEmpty());
      }
    }

    @Override
    public ProbeResult timedOut() {
      return overruns() == overrunsAtStart
          ? ProbeResult.unreachable("no ping reply after " + probe.effort())
          : ProbeResult.localError("the agent's ICMP socket overflowed, so a reply may be lost");
    }

    @Override
    public void close() {
      ownTokens.forEach(unanswered::remove);
    }

    private long overruns() {
      Listener listener = listeners.get(probe.validator().family());
      return listener == null ? 0 : listener.overruns;
    }
  }

  /** Has the event loop read one socket. */
  private final class Listener implements EpollIoHandle {
    private final IcmpSocket socket;
    private final FileDescriptor descriptor;
    private @Nullable IoRegistration registration;
    private long overruns;

    Listener(IcmpSocket socket) {
      this.socket = socket;
      descriptor = new FileDescriptor(socket.descriptor());
    }

    void register() throws IOException {
      try {
        // On the loop's own thread, this completes at once.
        registration = loop.register(this).syncUninterruptibly().getNow();
        registration.submit(EpollIoOps.EPOLLIN);
      } catch (RuntimeException e) {
        socket.close();
        throw new IOException("cannot watch the ICMP socket: " + e, e);
      }
    }

    @Override
    public FileDescriptor fd() {
      return descriptor;
    }

    @Override
    public void handle(IoRegistration source, IoEvent event) {
      if (!socket.read(PingTransport.this::onReply)) {
        overruns++;
      }
    }

    @Override
    public void close() {
      if (registration != null) {
        registration.cancel();
        registration = null;
        socket.close();
      }
    }
  }
}
