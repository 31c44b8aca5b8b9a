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
import org.pathproof.agent.json.Json;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.model.Text;
import org.pathproof.policy.verdict.Pin;

/** The overrides of all routers, as JSON. */
public final class OverrideFile {
  private static final int VERSION = 1;

  private final Path file;

  public OverrideFile(Path stateDir) {
    file = stateDir.resolve("overrides.json");
  }

  /** By router. An operator's decision must not vanish unseen, so a bad file is an error. */
  public Map<String, List<Pin>> read() throws IOException {
    Map<String, List<Pin>> pins = new HashMap<>();
    try {
      JsonNode root = Json.MAPPER.readTree(Files.readAllBytes(file));
      if (root.required("format").asInt() != VERSION) {
        throw new IOException(
            "it has format " + root.get("format") + ", and this version reads " + VERSION);
      }
      for (JsonNode item : root.required("overrides")) {
        pins.computeIfAbsent(item.required("router").asText(), name -> new ArrayList<>())
            .add(
                new Pin(
                    Prefix.parse(item.required("prefix").asText()),
                    item.hasNonNull("peer") ? IpAddress.parse(item.get("peer").asText()) : null,
                    item.required("valid").asBoolean() ? State.VALID : State.INVALID,
                    item.required("until").asLong(),
                    Text.printable(item.required("note").asText())));
      }
      return pins;
    } catch (NoSuchFileException e) {
      return pins;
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

  public void write(Map<String, List<Pin>> pins) throws IOException {
    ObjectNode root = Json.object().put("format", VERSION);
    ArrayNode items = root.putArray("overrides");
    pins.forEach(
        (router, ofRouter) ->
            ofRouter.forEach(
                pin ->
                    items
                        .addObject()
                        .put("router", router)
                        .put("prefix", pin.prefix().toString())
                        .put("peer", Json.text(pin.peer()))
                        .put("valid", pin.state() == State.VALID)
                        .put("until", pin.until())
                        .put("note", pin.note())));
    WholeFile.write(file, root.toPrettyString().getBytes(UTF_8));
  }
}
