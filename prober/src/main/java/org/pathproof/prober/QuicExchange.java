package org.pathproof.prober;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.ProbeResult;

/**
 * One QUIC probe's connections. Each attempt is a new one, and the first to be answered goes on.
 */
final class QuicExchange implements Transport.Exchange {
  private final Probe probe;
  private final QuicTransport transport;
  private final List<QuicAttempt> open = new ArrayList<>(1);
  private @Nullable ProbeResult lastFailure;
  private boolean answered;

  QuicExchange(Probe probe, QuicTransport transport) {
    this.probe = probe;
    this.transport = transport;
  }

  @Override
  public void attempt() {
    QuicAttempt attempt = new QuicAttempt(probe, transport, this);
    open.add(attempt);
    attempt.start();
  }

  void answered(QuicAttempt attempt) {
    answered = true;
    open.stream().filter(other -> other != attempt).forEach(QuicAttempt::close);
    open.retainAll(List.of(attempt));
  }

  void failed(QuicAttempt attempt, ProbeResult failure) {
    open.remove(attempt);
    answered = false;
    lastFailure = failure;
    probe.attemptFailed(failure, !open.isEmpty());
  }

  @Override
  public ProbeResult timedOut() {
    if (answered) {
      return ProbeResult.unreachable("the server answered, but the QUIC exchange timed out");
    }
    return lastFailure != null
        ? lastFailure
        : ProbeResult.unreachable(
            "no answer from UDP port " + transport.settings.port() + " after " + probe.effort());
  }

  @Override
  public void close() {
    open.forEach(QuicAttempt::close);
  }
}
