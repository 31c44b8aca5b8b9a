package org.pathproof.model;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;

/** Replaces a file in one step, so that a reader or a crash finds the old content or the new. */
public final class WholeFile {
  private WholeFile() {}

  /** For a file with one writer. It outlasts a power cut, and crashes leave at most one draft. */
  public static void write(Path file, byte[] content) throws IOException {
    replace(file, folderOf(file).resolve(file.getFileName() + ".new"), content, true);
  }

  /** Only its owner may read it, and it outlasts a power cut. */
  public static void writePrivate(Path file, byte[] content) throws IOException {
    replace(file, privateDraft(file), content, true);
  }

  /** Anyone may read it. It does not wait for the disk, so it suits what can be made again. */
  public static void writePublic(Path file, byte[] content) throws IOException {
    Path draft =
        Files.setPosixFilePermissions(
            privateDraft(file), PosixFilePermissions.fromString("rw-r--r--"));
    replace(file, draft, content, false);
  }

  /** Why a file could not be read or written, in a few words. */
  public static String reason(Exception e) {
    return e instanceof AccessDeniedException
        ? "permission denied"
        : String.valueOf(e.getMessage());
  }

  private static Path folderOf(Path file) throws IOException {
    return Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
  }

  private static Path privateDraft(Path file) throws IOException {
    return Files.createTempFile(folderOf(file), ".", ".tmp");
  }

  private static void replace(Path file, Path draft, byte[] content, boolean durable)
      throws IOException {
    try {
      Files.write(draft, content);
      if (durable) {
        try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
          written.force(true);
        }
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      var unused = draft.toFile().delete();
    }
  }
}
