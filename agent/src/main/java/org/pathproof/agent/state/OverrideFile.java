package org.pathproof.agent.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pathproof.journal.json.Json;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.model.Text;
import org.pathproof.model.WholeFile;
import org.pathproof.policy.verdict.VerdictOverride;

/** The overrides of all routers, as JSON. */
public final class OverrideFile {
  private static final int VERSION = 1;

  private final Path file;

  public OverrideFile(Path stateDir) {
    file = stateDir.resolve("overrides.json");
  }

  /** By router. An operator's decision must not vanish unseen, so a bad file is an error. */
  public Map<String, List<VerdictOverride>> read() throws IOException {
    Map<String, List<VerdictOverride>> overrides = new HashMap<>();
    try {
      JsonNode root = Json.MAPPER.readTree(Files.readAllBytes(file));
      if (root.required("format").asInt() != VERSION) {
        throw new IOException(
            "it has format " + root.get("format") + ", and this version reads " + VERSION);
      }
      for (JsonNode item : root.required("overrides")) {
        overrides
            .computeIfAbsent(item.required("router").asText(), name -> new ArrayList<>())
            .add(
                new VerdictOverride(
                    Prefix.parse(item.required("prefix").asText()),
                    item.hasNonNull("peer") ? IpAddress.parse(item.get("peer").asText()) : null,
                    item.required("valid").asBoolean() ? State.VALID : State.INVALID,
                    item.required("until").asLong(),
                    Text.printable(item.required("note").asText())));
      }
      return overrides;
    } catch (NoSuchFileException e) {
      return overrides;
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException(
          "cannot read the overrides in "
              + file
              + " ("
              + Text.printable(WholeFile.reason(e))
              + "); to start without them, move that file away",
          e);
    }
  }

  public void write(Map<String, List<VerdictOverride>> overrides) throws IOException {
    ObjectNode root = Json.object().put("format", VERSION);
    ArrayNode items = root.putArray("overrides");
    overrides.forEach(
        (router, ofRouter) ->
            ofRouter.forEach(
                override ->
                    items
                        .addObject()
                        .put("router", router)
                        .put("prefix", override.prefix().toString())
                        .put("peer", Json.text(override.peer()))
                        .put("valid", override.state() == State.VALID)
                        .put("until", override.until())
                        .put("note", override.note())));
    WholeFile.write(file, root.toPrettyString().getBytes(UTF_8));
  }
}
