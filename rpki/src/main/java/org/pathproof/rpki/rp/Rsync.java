package org.pathproof.rpki.rp;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.rpki.object.BadObjectException;
import org.pathproof.rpki.object.RsyncUri;
import org.pathproof.rpki.object.Storage;

/** Copies a module with the rsync program. Links and special files are not copied. */
final class Rsync implements AutoCloseable {
  private static final Duration SIZE_CHECK = Duration.ofSeconds(5);

  private final AddressGuard guard;
  private final Limits limits;
  private volatile @Nullable Process running;
  private volatile boolean closed;

  Rsync(AddressGuard guard, Limits limits) {
    this.limits = limits;
    this.guard = guard;
  }

  void copy(RsyncUri module, Path folder) throws IOException {
    IpAddress address = IpAddress.of(guard.resolve(module.host())[0]);
    String host = address.family() == Family.IPV4 ? address.toString() : "[" + address + "]";
    ProcessBuilder builder =
        new ProcessBuilder(
                "rsync",
                "--recursive",
                "--times",
                "--omit-dir-times",
                "--delete",
                "--no-motd",
                "--chmod=D755,F644",
                "--max-size=" + Storage.MAX_OBJECT_BYTES,
                "--timeout=" + limits.silence().toSeconds(),
                "--contimeout=" + limits.silence().toSeconds(),
                "--",
                new RsyncUri(host, module.port(), module.path()).toString(),
                folder + "/")
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    // Variables such as RSYNC_PROXY would send it elsewhere; a password keeps it from prompting.
    builder.environment().clear();
    builder.environment().put("RSYNC_PASSWORD", "");
    Process process = builder.start();
    running = process;
    try {
      supervise(process, folder);
    } catch (BadObjectException e) {
      stop(process);
      Storage.deleteTree(folder);
      throw e;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    } finally {
      stop(process);
    }
  }

  private void supervise(Process process, Path folder) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + limits.transfer().toNanos();
    boolean ended = false;
    while (!ended) {
      if (closed || System.nanoTime() - deadline > 0) {
        throw closed ? new IOException("stopped") : limits.transferTooLong();
      }
      ended =
          process.waitFor(
              Math.min(SIZE_CHECK.toNanos(), deadline - System.nanoTime()), TimeUnit.NANOSECONDS);
      Files.walkFileTree(folder, new SizeCheck());
    }
    if (process.exitValue() != 0) {
      throw new IOException(
          meaning(process.exitValue()) + " (rsync's exit status is " + process.exitValue() + ")");
    }
  }

  private static String meaning(int exitStatus) {
    return switch (exitStatus) {
      case 5 -> "the server refused, or has no such module";
      case 10 -> "cannot connect, or the connection broke";
      case 2, 12 -> "the server broke off, or does not speak rsync";
      case 11 -> "cannot write to the cache";
      case 23, 24 -> "some files could not be copied";
      case 30, 35 -> "the server did not answer in time";
      default -> "rsync failed";
    };
  }

  private static void stop(Process process) {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
  }

  @Override
  public void close() {
    closed = true;
    Process process = running;
    if (process != null && process.isAlive()) {
      stop(process);
    }
  }

  private final class SizeCheck extends SimpleFileVisitor<Path> {
    private long entries;
    private long bytes;

    @Override
    public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes)
        throws IOException {
      return visitFile(folder, attributes);
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
      entries++;
      bytes += attributes.size();
      limits.checkRepository(entries, bytes);
      return FileVisitResult.CONTINUE;
    }

    /** rsync renames files while they are being counted. */
    @Override
    public FileVisitResult visitFileFailed(Path file, IOException e) {
      return FileVisitResult.CONTINUE;
    }
  }
}
