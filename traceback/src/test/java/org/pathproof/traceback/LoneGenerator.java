package org.pathproof.traceback;

import java.io.IOException;
import java.util.List;
import org.pathproof.traceback.wire.IcmpTypes;

/** A process that samples, and prints whether it can. It ends with its input. */
final class LoneGenerator {
  private LoneGenerator() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    TracebackSettings settings =
        new TracebackSettings(
            7,
            IcmpTypes.DEFAULT,
            100,
            new TracebackSettings.Generating(20_000, 200, "r7", null, List.of()),
            null,
            null);
    try (Traceback traceback = Traceback.start(settings, FixedTable.EMPTY)) {
      RoleStatus status = traceback.status().get(0);
      for (; !status.running() && status.problem() == null; status = traceback.status().get(0)) {
        Thread.sleep(10);
      }
      System.out.println("state: " + (status.running() ? "running" : status.problem()));
      System.in.readAllBytes();
    }
  }
}
