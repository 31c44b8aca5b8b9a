package org.pathproof.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class LogQueueTest {
  @Test
  void aReaderThatStopsCostsLinesWhichAreCountedAndNoWaiting() {
    CompletableFuture<Void> reads = new CompletableFuture<>();
    ByteArrayOutputStream read =
        new ByteArrayOutputStream() {
          @Override
          public synchronized void write(byte[] bytes, int from, int length) {
            reads.join();
            super.write(bytes, from, length);
          }
        };
    LogQueue queue = new LogQueue(new PrintStream(read, true, UTF_8));
    queue.start();
    PrintStream log = new PrintStream(queue, true, UTF_8);
    int lines = 3 * LogQueue.MOST_BYTES / 1_000;
    for (int i = 0; i < lines; i++) {
      log.println(i + " " + "x".repeat(1_000));
    }
    reads.complete(null);
    queue.drain(Duration.ofMinutes(1));
    log.println("goes on");
    queue.drain(Duration.ofMinutes(1));
    List<String> all = read.toString(UTF_8).lines().toList();
    long leftOut =
        all.stream()
            .filter(line -> line.contains("were left out"))
            .mapToLong(line -> Long.parseLong(line.split(" ", 2)[0]))
            .sum();
    assertThat(leftOut)
        .isPositive()
        .isEqualTo(lines - all.stream().filter(line -> line.endsWith("xx")).count());
    assertThat(all).last().isEqualTo("goes on");
  }
}
