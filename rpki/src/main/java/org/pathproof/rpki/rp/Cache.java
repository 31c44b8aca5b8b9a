package org.pathproof.rpki.rp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.pathproof.model.WholeFile;
import org.pathproof.rpki.object.RsyncUri;
import org.pathproof.rpki.object.Storage;

/**
 * Objects by their hash, and indexes that name them. An index is replaced in one step after its
 * objects are stored, so an update that fails leaves the earlier state whole.
 */
final class Cache {
  private static final ObjectMapper JSON = new ObjectMapper();

  record Item(String hash, long size) {}

  /** The contents of an RRDP repository, a publication point or a trust anchor. */
  record Index(String session, long serial, String etag, Map<String, Item> files) {
    static Index of(Map<String, Item> files) {
      return new Index("", 0, "", files);
    }
  }

  private final Path root;

  Cache(Path folder) {
    root = folder.toAbsolutePath().resolve("v1");
  }

  Item put(byte[] content) throws IOException {
    Item item = new Item(Storage.hash(content), content.length);
    if (!has(item)) {
      WholeFile.writePublic(objectFile(item.hash()), content);
    }
    return item;
  }

  boolean has(Item item) {
    File file = objectFile(item.hash()).toFile();
    return file.isFile() && file.length() == item.size();
  }

  byte[] get(String hash) throws IOException {
    byte[] content = Storage.readObject(objectFile(hash));
    if (!Storage.hash(content).equals(hash)) {
      Files.delete(objectFile(hash));
      throw new IOException("the cached copy was damaged, and will be fetched again");
    }
    return content;
  }

  /** Empty also if the index is damaged, so that its contents are fetched anew. */
  Optional<Index> load(String key) throws IOException {
    Path file = indexFile(key);
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    markUsed(file);
    return read(file);
  }

  private static Optional<Index> read(Path file) throws IOException {
    try {
      return Optional.ofNullable(JSON.readValue(file.toFile(), Index.class))
          .filter(index -> index.files() != null);
    } catch (JacksonException e) {
      return Optional.empty();
    }
  }

  void save(String key, Index index) throws IOException {
    WholeFile.writePublic(indexFile(key), JSON.writeValueAsBytes(index));
  }

  Path rsyncFolder(RsyncUri module) throws IOException {
    return Files.createDirectories(
        root.resolve("rsync").resolve(Storage.hash(module.toString().getBytes(UTF_8))));
  }

  static void markUsed(Path path) throws IOException {
    Files.setLastModifiedTime(path, FileTime.from(Instant.now()));
  }

  /** Removes what has long been unused, and objects that no index names. */
  void sweep() throws IOException {
    Instant oldest = Instant.now().minus(Limits.KEEP_UNUSED);
    for (String kind : List.of("index", "rsync")) {
      for (Path entry : Storage.list(root.resolve(kind))) {
        if (Files.getLastModifiedTime(entry).toInstant().isBefore(oldest)) {
          Storage.deleteTree(entry);
        }
      }
    }
    Set<String> named = new HashSet<>();
    for (Path file : Storage.list(root.resolve("index"))) {
      read(file).ifPresent(index -> index.files().values().forEach(item -> named.add(item.hash())));
    }
    for (Path folder : Storage.list(root.resolve("objects"))) {
      for (Path file : Storage.list(folder)) {
        if (!named.contains(file.getFileName().toString())) {
          Files.delete(file);
        }
      }
    }
  }

  private Path objectFile(String hash) {
    return root.resolve("objects").resolve(hash.substring(0, 2)).resolve(hash);
  }

  private Path indexFile(String key) {
    return root.resolve("index").resolve(Storage.hash(key.getBytes(UTF_8)) + ".json");
  }
}
