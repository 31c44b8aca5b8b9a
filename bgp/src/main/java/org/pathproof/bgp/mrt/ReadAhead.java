package org.pathproof.bgp.mrt;

import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * A file's unpacked bytes, made on a second thread, since bzip2 costs more than decoding routes
 * does. A fault ends the stream like the file's end, and is then told by {@link #fault}.
 */
final class ReadAhead extends InputStream {
  /** The last chunk has no bytes. */
  private record Chunk(ByteBuffer bytes, long packedBytesRead, @Nullable String fault) {}

  private final BlockingQueue<Chunk> chunks = new ArrayBlockingQueue<>(Limits.CHUNKS_AHEAD);
  private final Counted file;
  private final long fileBytes;
  private final DumpListener listener;
  private final Thread unpacker = new Thread(this::unpack, "dump-unpacker");
  private Chunk current = new Chunk(ByteBuffer.allocate(0), 0, null);
  private boolean ended;

  private ReadAhead(InputStream file, long fileBytes, DumpListener listener) {
    this.file = new Counted(file);
    this.fileBytes = fileBytes;
    this.listener = listener;
  }

  static ReadAhead open(Path file, DumpListener listener) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException(file + ": it is a folder; name the files in it");
    }
    if (!Files.isReadable(file)) {
      throw new IOException(
          file + (Files.notExists(file) ? ": no such file" : ": no permission to read it"));
    }
    long size = Files.isRegularFile(file) ? Files.size(file) : 0;
    // The stream of Files.newInputStream seeks, which a pipe refuses.
    ReadAhead stream = new ReadAhead(new FileInputStream(file.toFile()), size, listener);
    stream.unpacker.setDaemon(true);
    stream.unpacker.start();
    return stream;
  }

  private void unpack() {
    String fault = "unpacking stopped";
    try (InputStream in = Unpacking.open(file)) {
      byte[] buffer = new byte[Limits.CHUNK_BYTES];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        if (count > 0) {
          hand(Arrays.copyOf(buffer, count), null);
        }
      }
      fault = null;
    } catch (IOException | RuntimeException e) {
      // The bzip2 library meets some damage with an unchecked exception.
      fault =
          "the file is cut short or damaged"
              + (e instanceof IOException && e.getMessage() != null
                  ? " (" + e.getMessage() + ")"
                  : "");
    } finally {
      try {
        hand(new byte[0], fault);
      } catch (InterruptedIOException ignored) {
        // The reader has closed this stream, and waits for nothing.
      }
    }
  }

  private void hand(byte[] bytes, @Nullable String fault) throws InterruptedIOException {
    try {
      chunks.put(new Chunk(ByteBuffer.wrap(bytes), file.count, fault));
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  private static InterruptedIOException interrupted() {
    Thread.currentThread().interrupt();
    return new InterruptedIOException("interrupted");
  }

  /** Why the stream has ended early; null if it has not. */
  @Nullable String fault() {
    return current.fault();
  }

  private boolean fill() throws InterruptedIOException {
    if (!ended && !current.bytes().hasRemaining()) {
      try {
        current = chunks.take();
      } catch (InterruptedException e) {
        throw interrupted();
      }
      ended = !current.bytes().hasRemaining();
      listener.progress(current.packedBytesRead(), fileBytes);
    }
    return !ended;
  }

  @Override
  public int read() throws IOException {
    return fill() ? current.bytes().get() & 0xff : -1;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    if (!fill()) {
      return -1;
    }
    int count = Math.min(length, current.bytes().remaining());
    current.bytes().get(buffer, offset, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    unpacker.interrupt();
    file.close();
  }

  private static final class Counted extends FilterInputStream {
    long count;

    Counted(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int read = super.read(buffer, offset, length);
      count += Math.max(0, read);
      return read;
    }
  }
}
