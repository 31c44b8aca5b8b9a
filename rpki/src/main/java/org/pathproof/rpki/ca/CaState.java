package org.pathproof.rpki.ca;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.pathproof.model.WholeFile;

/**
 * What a CA stores. {@code rrdpUri} is the notification's, or empty. {@code published} has the
 * hashes of the files of the last publication, and {@code thisUpdate} is its manifest's.
 */
record CaState(
    int version,
    String rsyncUri,
    String rrdpUri,
    String rpvOid,
    long lastSerial,
    List<Issued> objects,
    List<Revoked> revoked,
    String session,
    long publication,
    long thisUpdate,
    Map<String, String> published) {
  static final int VERSION = 1;
  static final String FILE = "ca.json";
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Times are in seconds since 1970, and the content is in Base64. */
  record Issued(String name, long serial, long expires, String content) {}

  record Revoked(long serial, long time, long expires) {}

  static CaState read(Path dir) throws IOException {
    Path file = dir.resolve(FILE);
    try {
      JsonNode tree = JSON.readTree(file.toFile());
      int version = tree.path("version").asInt();
      if (version != VERSION) {
        throw new IOException(
            file + ": has format version " + version + ", and this release reads " + VERSION);
      }
      return JSON.readerFor(CaState.class)
          .with(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
          .readValue(tree);
    } catch (JacksonException e) {
      throw new IOException(
          file
              + ": damaged: it is not the JSON that 'pathproof rpv' writes; restore it from a"
              + " backup",
          e);
    }
  }

  void write(Path dir) throws IOException {
    WholeFile.writePrivate(
        dir.resolve(FILE), JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(this));
  }

  CaState withObjects(long serial, List<Issued> current, List<Revoked> gone) {
    return new CaState(
        version,
        rsyncUri,
        rrdpUri,
        rpvOid,
        serial,
        current,
        gone,
        session,
        publication,
        thisUpdate,
        published);
  }

  CaState withPublication(Instant time, Map<String, String> hashes) {
    return new CaState(
        version,
        rsyncUri,
        rrdpUri,
        rpvOid,
        lastSerial,
        objects,
        revoked,
        session,
        publication + 1,
        time.getEpochSecond(),
        hashes);
  }
}
