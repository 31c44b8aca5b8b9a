package org.pathproof.rpki.object;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** Hashing and file handling that repositories and caches share. */
public final class Storage {
  /** The largest object, in bytes. The largest manifests in use have about 3 MB. */
  public static final int MAX_OBJECT_BYTES = 16 << 20;

  private Storage() {}

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }

  /** SHA-256 in lower-case hex. */
  public static String hash(byte[] content) {
    return HexFormat.of().formatHex(sha256().digest(content));
  }

  public static byte[] readObject(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new IOException(file + ": no such file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return readObject(in);
    } catch (AccessDeniedException e) {
      throw new IOException(file + ": permission denied", e);
    }
  }

  public static byte[] readObject(InputStream in) throws IOException {
    byte[] content = in.readNBytes(MAX_OBJECT_BYTES + 1);
    BadObjectException.check(
        content.length <= MAX_OBJECT_BYTES,
        "larger than the limit of " + MAX_OBJECT_BYTES + " bytes for an object");
    return content;
  }

  /** A folder's entries; none if it is absent. */
  public static List<Path> list(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.toList();
    }
  }

  /** Follows no links. */
  public static void deleteTree(Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      for (Path entry : list(path)) {
        deleteTree(entry);
      }
    }
    Files.deleteIfExists(path);
  }
}
