package org.pathproof.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Stands before standard error, so that a reader which stops holds up nobody who logs. What does
 * not fit is counted and left out.
 */
final class LogQueue extends OutputStream {
  static final int MOST_BYTES = 4 << 20;

  private final PrintStream target;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private final ByteArrayOutputStream waiting = new ByteArrayOutputStream();
  private long leftOut;
  private boolean writing;

  LogQueue(PrintStream target) {
    this.target = target;
  }

  void start() {
    Thread writer = new Thread(this::copy, "log");
    writer.setDaemon(true);
    writer.start();
  }

  @Override
  public synchronized void write(int octet) {
    line.write(octet);
    if (octet != '\n') {
      return;
    }
    if (leftOut > 0 || waiting.size() + line.size() > MOST_BYTES) {
      leftOut++;
    } else {
      waiting.writeBytes(line.toByteArray());
    }
    line.reset();
    notifyAll();
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int length) {
    for (int i = offset; i < offset + length; i++) {
      write(bytes[i]);
    }
  }

  private void copy() {
    try {
      while (true) {
        target.writeBytes(take());
        target.flush();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized byte[] take() throws InterruptedException {
    writing = false;
    notifyAll();
    while (waiting.size() == 0 && leftOut == 0) {
      wait();
    }
    if (leftOut > 0) {
      waiting.writeBytes(
          (leftOut + " lines of the log were left out, since nothing read it\n").getBytes(UTF_8));
      leftOut = 0;
    }
    byte[] bytes = waiting.toByteArray();
    waiting.reset();
    writing = true;
    return bytes;
  }

  /** Waits until all is written, but no longer than this. */
  synchronized void drain(Duration patience) {
    long end = System.nanoTime() + patience.toNanos();
    try {
      while ((writing || waiting.size() > 0) && System.nanoTime() < end) {
        TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
