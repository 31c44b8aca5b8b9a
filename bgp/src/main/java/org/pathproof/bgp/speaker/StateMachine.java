package org.pathproof.bgp.speaker;

import static java.util.Objects.requireNonNull;

import io.netty.channel.ChannelException;
import io.netty.channel.EventLoop;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.socket.SocketChannel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.pathproof.bgp.BgpError;
import org.pathproof.bgp.BgpException;
import org.pathproof.bgp.MessageHeader;
import org.pathproof.bgp.Notifications;
import org.pathproof.bgp.OpenDecoder;
import org.pathproof.bgp.UpdateEncoder;
import org.pathproof.bgp.Wire;
import org.pathproof.model.Family;
import org.pathproof.model.Text;
import org.pathproof.net.EventLoops;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * The state machine of RFC 4271, section 8, on the session's event loop.
 *
 * <pre>
 * idle         either side dials   connect
 * connect      TCP is up           opensent
 * opensent     OPEN arrives        openconfirm
 * openconfirm  KEEPALIVE arrives   established
 * any          error or timeout    idle, to dial again after the connect retry time
 * </pre>
 *
 * <p>A dialled and an accepted connection can run side by side until one wins. The session is in
 * the state of the one that is further on; with neither, it is active if it listens, and else idle.
 * {@link #move} makes every transition.
 */
final class StateMachine {
  private static final Logger LOG = LoggerFactory.getLogger(BgpSpeaker.class);
  private static final String COLLISION = "another connection to the peer has won";

  private final SessionSettings settings;
  private final SessionListener listener;
  private final EventLoop loop;
  private final Runnable onChange;
  private final Runnable catchUp;
  private final ErrorLog errors;
  private final AdjRibOut routes;
  private final List<Connection> connections = new ArrayList<>();
  private final ChannelGroup sockets;
  private @Nullable Receiver receiver;
  private @Nullable Sender sender;
  private @Nullable Future<?> retry;
  private boolean stopped;
  private boolean addPath;
  private long updatesSent;
  private long updatesReceived;

  /**
   * {@code onChange} runs whenever there may be something to send, or a new status. {@code catchUp}
   * must apply all changes to the routes that have been asked for.
   */
  StateMachine(
      SessionSettings settings,
      SessionListener listener,
      EventLoop loop,
      Runnable onChange,
      Runnable catchUp) {
    this.settings = settings;
    this.listener = listener;
    this.loop = loop;
    this.onChange = onChange;
    this.catchUp = catchUp;
    sockets = new DefaultChannelGroup(loop);
    errors = new ErrorLog("BGP session " + settings.name());
    routes = new AdjRibOut(errors);
  }

  AdjRibOut routes() {
    return routes;
  }

  Receiver receiver() {
    return requireNonNull(receiver);
  }

  void send() {
    if (sender != null) {
      sender.send();
    }
  }

  void changed() {
    onChange.run();
  }

  SessionStatus status() {
    return new SessionStatus(
        state().toString(),
        routes.advertised(),
        sender == null ? 0 : sender.queued(),
        addPath,
        updatesSent,
        updatesReceived,
        errors.last());
  }

  private SessionState state() {
    SessionState state =
        settings.listenPort() == 0 || stopped ? SessionState.IDLE : SessionState.ACTIVE;
    for (Connection connection : connections) {
      state = connection.state.compareTo(state) > 0 ? connection.state : state;
    }
    return state;
  }

  void dial() {
    retry = null;
    if (stopped
        || !settings.dial()
        || state() == SessionState.ESTABLISHED
        || connections.stream().anyMatch(connection -> connection.dialled)) {
      return;
    }
    try {
      attach(new EpollSocketChannel(EventLoops.socketFamily(settings.local().family())), true);
    } catch (ChannelException e) {
      errors.report("cannot open a socket: " + Sockets.explain(e));
      dialLater();
      changed();
    }
  }

  private void dialLater() {
    if (retry == null && settings.dial() && !stopped && !loop.isShuttingDown()) {
      // RFC 4271, section 10: jitter keeps two speakers from colliding for ever.
      double jitter = ThreadLocalRandom.current().nextDouble(0.75, 1);
      retry =
          loop.schedule(
              this::dial,
              (long) (jitter * settings.connectRetry().toNanos()),
              TimeUnit.NANOSECONDS);
    }
  }

  /**
   * Takes a channel that is not yet on an event loop: a new one to dial with, or an accepted one.
   */
  void attach(SocketChannel channel, boolean dialled) {
    Connection connection = new Connection(this, channel, dialled);
    channel.pipeline().addLast(connection);
    loop.register(channel)
        .addListener(
            registration -> {
              sockets.add(channel);
              move(connection, SessionState.CONNECT, dialled ? "dialling" : "the peer has dialled");
              if (registration.isSuccess()) {
                connection.guarded(() -> begin(connection));
              } else {
                failed(connection, registration.cause());
              }
            });
  }

  private void begin(Connection connection) {
    Sockets.configure(connection.channel, settings);
    if (connection.dialled) {
      Sockets.sign(connection.channel, List.of(settings));
      connection
          .channel
          .connect(
              Sockets.address(settings.remote(), settings.port()),
              Sockets.address(settings.local(), 0))
          .addListener(
              connect ->
                  connection.guarded(
                      () -> {
                        if (connect.isSuccess()) {
                          open(connection);
                        } else {
                          lost(connection, Sockets.explainDialFailure(settings, connect.cause()));
                        }
                      }));
    } else if (stopped) {
      dismiss(connection, BgpError.ADMINISTRATIVE_SHUTDOWN, "the speaker is closing");
    } else if (state() == SessionState.ESTABLISHED) {
      dismiss(connection, BgpError.CONNECTION_COLLISION, COLLISION);
    } else {
      // A peer that dials again has given up on its last try.
      others(connection).stream()
          .filter(other -> !other.dialled)
          .forEach(other -> dismiss(other, BgpError.CONNECTION_COLLISION, COLLISION));
      open(connection);
    }
  }

  private void open(Connection connection) {
    connection.start(Agreement.offer(settings));
    move(connection, SessionState.OPENSENT, "connected");
  }

  void received(Connection connection, byte[] bytes, int from, int end) throws BgpException {
    int type = Wire.u8(bytes, from + MessageHeader.LENGTH - 1);
    SessionState state = connection.state;
    if (type == MessageHeader.NOTIFICATION) {
      notified(connection, bytes, from, end);
    } else if (state == SessionState.OPENSENT && type == MessageHeader.OPEN) {
      confirm(connection, Agreement.of(settings, OpenDecoder.decodeStrictly(bytes, from, end)));
    } else if (state == SessionState.OPENCONFIRM && type == MessageHeader.KEEPALIVE) {
      establish(connection);
    } else if (state != SessionState.ESTABLISHED || type == MessageHeader.OPEN) {
      BgpError error =
          switch (state) {
            case ESTABLISHED -> BgpError.UNEXPECTED_IN_ESTABLISHED;
            case OPENCONFIRM -> BgpError.UNEXPECTED_IN_OPENCONFIRM;
            default -> BgpError.UNEXPECTED_IN_OPENSENT;
          };
      throw new BgpException(
          error,
          "a message of type " + type + " is not allowed in state " + state,
          new byte[] {(byte) type});
    } else if (type == MessageHeader.UPDATE) {
      updatesReceived++;
      receiver().update(bytes, from, end);
    } else if (type == MessageHeader.ROUTE_REFRESH) {
      // Other families, and subtypes other than a plain request, are ignored (RFC 2918 and 7313).
      Family family = Wire.unicastFamily(bytes, end - 4, end - 1);
      if (family != null && bytes[end - 2] == 0) {
        routes.refresh(family);
      }
    }
  }

  private void notified(Connection connection, byte[] bytes, int from, int end) {
    String reason = "the peer sent " + Notifications.describe(bytes, from, end);
    if (!others(connection).isEmpty()
        && reason.endsWith(Notifications.describe(BgpError.CONNECTION_COLLISION))) {
      end(connection, null, reason);
    } else {
      lost(connection, reason);
    }
  }

  /** RFC 4271, section 6.8: of two connections, the one dialled by the higher router id stays. */
  private void confirm(Connection connection, Agreement agreement) {
    for (Connection other : others(connection)) {
      if (other.state == SessionState.OPENCONFIRM) {
        dismiss(
            connection.dialled == agreement.oursWins() ? other : connection,
            BgpError.CONNECTION_COLLISION,
            COLLISION);
      }
    }
    if (connection.state == SessionState.OPENSENT) {
      connection.confirm(agreement);
      move(connection, SessionState.OPENCONFIRM, "received OPEN");
    }
  }

  private void establish(Connection connection) {
    others(connection).forEach(other -> dismiss(other, BgpError.CONNECTION_COLLISION, COLLISION));
    Agreement agreement = connection.agreement();
    move(
        connection,
        SessionState.ESTABLISHED,
        "%s, hold time %d s"
            .formatted(new TreeSet<>(agreement.families()), agreement.holdTime().toSeconds()));
    addPath = agreement.addPath();
    receiver = new Receiver(listener, errors, agreement, settings.internal());
    receiver.established(addPath);
    // Whatever has been announced so far, by the listener too, comes before End-of-RIB.
    catchUp.run();
    routes.up(new UpdateEncoder(agreement.fourByteAs(), settings.internal()), agreement.families());
    sender =
        new Sender(
            connection,
            routes,
            count -> {
              updatesSent += count;
              changed();
            });
  }

  /** Says Cease on every connection. Reports when their sockets are closed. */
  void stop(Runnable whenClosed) {
    stopped = true;
    if (retry != null) {
      retry.cancel(false);
    }
    List.copyOf(connections)
        .forEach(
            connection ->
                dismiss(connection, BgpError.ADMINISTRATIVE_SHUTDOWN, "the speaker is closing"));
    sockets.newCloseFuture().addListener(unused -> whenClosed.run());
  }

  void reject(Connection connection, BgpException problem) {
    fail(
        connection,
        Notifications.encode(problem.error(), problem.data()),
        problem.getMessage() + "; sent " + Notifications.describe(problem.error()));
  }

  void lost(Connection connection, String reason) {
    fail(connection, null, reason);
  }

  void failed(Connection connection, Throwable cause) {
    if (cause instanceof IOException || cause instanceof ChannelException) {
      lost(connection, "the connection failed: " + Sockets.explain(cause));
    } else {
      LOG.debug("BGP session {} met an internal error", settings.name(), cause);
      reject(
          connection,
          new BgpException(BgpError.CEASE, "internal error: " + Text.printable(cause.toString())));
    }
  }

  private void fail(Connection connection, byte @Nullable [] notification, String reason) {
    if (connection.state == SessionState.ESTABLISHED) {
      errors.remember(reason);
    } else if (connection.state != SessionState.IDLE) {
      errors.report(reason);
    }
    end(connection, notification, reason);
  }

  /** Ends a connection that has done nothing wrong. */
  private void dismiss(Connection connection, BgpError why, String reason) {
    end(connection, Notifications.encode(why, new byte[0]), reason);
  }

  private void end(Connection connection, byte @Nullable [] notification, String reason) {
    SessionState was = connection.state;
    if (was == SessionState.IDLE) {
      return;
    }
    move(connection, SessionState.IDLE, reason);
    connection.close(notification);
    dialLater();
    if (was == SessionState.ESTABLISHED) {
      Receiver last = receiver();
      receiver = null;
      sender = null;
      addPath = false;
      routes.down();
      try {
        last.down(reason);
      } catch (RuntimeException e) {
        errors.report("internal error: " + Text.printable(e.toString()));
      }
    }
  }

  /** Steps short of established are logged quietly: they repeat while a peer is away. */
  private void move(Connection connection, SessionState to, String cause) {
    SessionState from = connection.state;
    connection.state = to;
    if (from == SessionState.IDLE) {
      connections.add(connection);
    } else if (to == SessionState.IDLE) {
      connections.remove(connection);
    }
    boolean fell = from == SessionState.ESTABLISHED;
    Level usual = fell || to == SessionState.ESTABLISHED ? Level.INFO : Level.DEBUG;
    LOG.atLevel(fell && !stopped ? Level.WARN : usual)
        .log(
            "BGP session {} ({}): {} -> {}: {}",
            settings.name(),
            connection.dialled ? "dialled" : "accepted",
            from,
            to,
            cause);
    changed();
  }

  private List<Connection> others(Connection connection) {
    return connections.stream().filter(other -> !other.equals(connection)).toList();
  }
}
