package org.pathproof.prober;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeResult.Outcome;
import org.pathproof.model.Text;
import org.pathproof.prober.egress.Egresses;
import org.pathproof.prober.egress.InstalledEgress;

/**
 * A probe in flight. It starts an attempt every timeout until the validator answers, and then gives
 * each further round trip the whole patience. It ends with a result from its exchange, or when the
 * last wait runs out; {@link #judge} then decides whether that result is about the path.
 */
final class Probe {
  /** After this long a server may have given up on us, however patient we are. */
  private static final Duration LONGEST_HARMLESS_STALL = Duration.ofSeconds(2);

  private final Scheduler scheduler;
  private final ProbeSettings settings;
  private final Request request;
  private final Egresses egresses;
  private final InstalledEgress egress;
  private final long stalledAtStart;
  private Transport.@Nullable Exchange exchange;
  private int attempts;
  private int waitNumber;
  private long waitingSince;
  private boolean conversing;
  private boolean heard;
  private @Nullable ProbeResult localError;
  private @Nullable ProbeResult result;

  Probe(Scheduler scheduler, ProbeSettings settings, Request request, Egresses egresses)
      throws IOException {
    this.scheduler = scheduler;
    this.settings = settings;
    this.request = request;
    this.egresses = egresses;
    egress = egresses.acquire(request.target());
    stalledAtStart = scheduler.stalled();
  }

  Request request() {
    return request;
  }

  IpAddress validator() {
    return request.target().validator();
  }

  InstalledEgress egress() {
    return egress;
  }

  /** For details: "3 attempts, 300 ms apart". */
  String effort() {
    long millis = settings.timeout().toMillis();
    return attempts == 1
        ? "1 attempt of " + millis + " ms"
        : attempts + " attempts, " + millis + " ms apart";
  }

  void attempt(Transport transport) {
    if (exchange == null) {
      exchange = transport.open(this);
    }
    if (attempts++ > 0) {
      checkRelay();
    }
    waitFor(settings.timeout());
    exchange.attempt();
  }

  /** The far end completed a round trip, and another one begins. */
  void progressed() {
    conversing = true;
    heard = true;
    waitFor(settings.patience());
  }

  /** Something came back, so replies are not being filtered here. */
  void heardRefusal() {
    heard = true;
  }

  /** One attempt is over. Others may be open, and more may follow. */
  void attemptFailed(ProbeResult failure, boolean othersOpen) {
    if (failure.outcome() == Outcome.LOCAL_ERROR) {
      localError = failure;
    }
    if (attempts == settings.attempts() && !othersOpen) {
      end(failure);
    } else if (conversing) {
      conversing = false;
      waitFor(settings.timeout());
    }
  }

  boolean isWaiting(int number) {
    return result == null && number == waitNumber;
  }

  boolean mayRetry() {
    return !conversing && attempts < settings.attempts();
  }

  void timeOut() {
    checkRelay();
    end(requireNonNull(exchange).timedOut());
  }

  void end(ProbeResult ending) {
    if (result == null) {
      result = ending;
      scheduler.ended(this);
      if (exchange != null) {
        exchange.close();
      }
    }
  }

  /** The result to report. The egresses must have caught up since the probe ended. */
  ProbeResult judge() {
    ProbeResult ending = requireNonNull(result);
    String fault = egress.fault();
    if (fault != null) {
      return ProbeResult.localError(fault);
    }
    if (ending.outcome() == Outcome.REACHED) {
      return ending;
    }
    boolean unreachable = ending.outcome() == Outcome.UNREACHABLE;
    try {
      egresses.ruleOutLocalCauses(egress, validator(), unreachable && !heard);
      egresses.requireRelay(egress, null);
    } catch (IOException e) {
      return localError(e);
    }
    if (!unreachable) {
      return ending;
    }
    Duration stall = Duration.ofNanos(scheduler.stalled() - stalledAtStart);
    if (stall.compareTo(settings.patience()) >= 0 || stall.compareTo(LONGEST_HARMLESS_STALL) >= 0) {
      return ProbeResult.localError(
          "the agent stalled for " + stall.toMillis() + " ms during the probe");
    }
    return localError == null ? ending : localError;
  }

  static ProbeResult localError(Throwable cause) {
    String message = cause instanceof IOException ? cause.getMessage() : null;
    return ProbeResult.localError(Text.printable(message == null ? cause.toString() : message));
  }

  /** A wait that our own router did not see through says nothing about the path. */
  private void checkRelay() {
    try {
      egresses.requireRelay(egress, Duration.ofNanos(System.nanoTime() - waitingSince));
    } catch (IOException e) {
      localError = localError(e);
    }
  }

  private void waitFor(Duration time) {
    waitingSince = System.nanoTime();
    try {
      egresses.askRelay(egress);
    } catch (IOException e) {
      localError = localError(e);
    }
    scheduler.startWait(this, ++waitNumber, time);
  }
}
