package org.pathproof.prober;

import java.util.List;
import org.pathproof.model.ProbeResult;

/** One probe method. It sends and listens; pacing, timing and egresses are not its concern. */
interface Transport extends AutoCloseable {
  /** One probe's traffic. It reports through its {@link Probe}. */
  interface Exchange {
    /** Starts another attempt, and goes on listening for the earlier ones. */
    void attempt();

    /** The result if time runs out now. */
    ProbeResult timedOut();

    void close();
  }

  Exchange open(Probe probe);

  /** The most probes in flight. More wait in the queue. */
  int capacity();

  /** The most attempts to start before reading answers again. */
  int batch();

  /** What keeps this method from working, each with its remedy. */
  default List<String> problems() {
    return List.of();
  }

  @Override
  void close();
}
