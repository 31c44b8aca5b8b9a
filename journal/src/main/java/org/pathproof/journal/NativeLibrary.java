package org.pathproof.journal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.sqlite.SQLiteJDBCLoader;
import org.sqlite.util.LibraryLoaderUtil;

/**
 * Loads SQLite's code. Left to itself, the driver tries only the temporary folder, which may be
 * mounted noexec, and leaves a megabyte there whenever the process is killed.
 */
final class NativeLibrary {
  private static final String FOLDER_PROPERTY = "org.sqlite.lib.path";
  private static final String NAME_PROPERTY = "org.sqlite.lib.name";

  private static boolean loaded;

  private NativeLibrary() {}

  static synchronized void load(Path otherFolder) throws IOException {
    if (loaded || System.getProperty(FOLDER_PROPERTY) != null) {
      return;
    }
    List<String> failures = new ArrayList<>();
    for (Path folder : List.of(Path.of(System.getProperty("java.io.tmpdir")), otherFolder)) {
      try {
        loadThrough(folder);
        loaded = true;
        return;
      } catch (Exception | UnsatisfiedLinkError e) {
        failures.add(folder + ": " + e);
      }
    }
    throw new IOException(
        "SQLite's library cannot be loaded ("
            + String.join("; ", failures)
            + "); name a folder that is writable and not noexec with"
            + " PATHPROOF_JAVA_OPTS=-Djava.io.tmpdir=FOLDER");
  }

  private static void loadThrough(Path folder) throws Exception {
    String resource =
        LibraryLoaderUtil.getNativeLibResourcePath() + "/" + LibraryLoaderUtil.getNativeLibName();
    Path copy = Files.createTempFile(folder, "pathproof-sqlite-", ".so").toAbsolutePath();
    try (InputStream in = SQLiteJDBCLoader.class.getResourceAsStream(resource)) {
      if (in == null) {
        throw new IOException("there is none for this platform");
      }
      Files.write(copy, in.readAllBytes());
      System.load(copy.toString());
      System.setProperty(FOLDER_PROPERTY, folder.toAbsolutePath().toString());
      System.setProperty(NAME_PROPERTY, copy.getFileName().toString());
      SQLiteJDBCLoader.initialize();
    } finally {
      Files.deleteIfExists(copy);
    }
  }
}
