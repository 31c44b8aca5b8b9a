package org.pathproof.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.sql.SQLException;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.pathproof.config.RouterConfig;
import org.pathproof.journal.json.Json;
import org.pathproof.model.Prefix;
import org.pathproof.policy.report.Reports;

/** A snapshot's paths as stored: the JSON of {@code explain}, deflated with a preset dictionary. */
final class PathCodec implements AutoCloseable {
  private static final int MOST_BYTES = 64 << 20;

  /** Part of schema 1: rows cannot be read with any other. */
  private static final byte[] DICTIONARY =
      """
      "alerts":[{"kind":"more-specific","kind":"origin","kind":"leak","grade":"medium",\
      "grade":"high","suspect":,"detail":"","enforced":false}],"state":"notrequested",\
      "state":"invalid","state":"pending","reason":"waiting for the first probe",\
      "aspa":"unknown","aspaDetail":"","told":{"rtr":"notfound","why":null,"outcome":"unreachable","outcome":"local-error",\
      "source":"community","source":"rpv","rov":"valid","view":"post","rttMs":null,\
      "told":{"rtr":null,"why":"this router has no RTR feed","steered":true,\
      [{"peer":"","peerAs":,"peerKind":"neighbor","distinguisher":"0","view":"pre","pathId":0,\
      "asPath":"","nextHop":"","state":"valid","reason":"","stale":false,"rov":"notfound",\
      "aspa":"unchecked","alerts":[],"communities":[],"largeCommunities":["4294967295:0:"],\
      "source":"target","validator":"","since":"20","rttMs":,"med":null,"localPref":null,\
      "aspaDetail":"the neighbour has no role in the configuration",\
      "probes":[{"at":"20","outcome":"reached","detail":"","rttMs":}],"egress":"via ",\
      "told":{"rtr":"valid","why":"","steered":false,"steering":null}}]\
      """
          .getBytes(UTF_8);

  private final Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
  private final byte[] chunk = new byte[4096];

  byte[] encode(RouterConfig router, List<Reports.Explanation> paths) {
    ArrayNode json = Json.MAPPER.createArrayNode();
    paths.forEach(
        path ->
            json.add(
                Json.explanation(router, path).remove(List.of("router", "prefix", "nextProbeAt"))));
    deflater.reset();
    deflater.setDictionary(DICTIONARY);
    deflater.setInput(json.toString().getBytes(UTF_8));
    deflater.finish();
    ByteArrayOutputStream out = new ByteArrayOutputStream(256);
    while (!deflater.finished()) {
      out.write(chunk, 0, deflater.deflate(chunk));
    }
    return out.toByteArray();
  }

  static ArrayNode decode(String router, Prefix prefix, byte[] stored) throws SQLException {
    Inflater inflater = new Inflater(true);
    inflater.setDictionary(DICTIONARY);
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(stored), inflater)) {
      ArrayNode paths = Json.MAPPER.createArrayNode();
      for (ObjectNode path : Json.MAPPER.readValue(in.readNBytes(MOST_BYTES), ObjectNode[].class)) {
        paths.addObject().put("router", router).put("prefix", prefix.toString()).setAll(path);
      }
      return paths;
    } catch (IOException e) {
      throw new SQLException("a snapshot of " + prefix + " is damaged", e);
    } finally {
      inflater.end();
    }
  }

  @Override
  public void close() {
    deflater.end();
  }
}
