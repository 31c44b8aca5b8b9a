package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.pathproof.api.ApiServer;
import org.pathproof.journal.json.Json;

/**
 * Reads openapi.yaml. Unlike JSON Schema, it takes a field that the file does not name for a fault.
 */
public final class OpenApi {
  private final JsonNode root;

  private OpenApi() {
    try (InputStream yaml = ApiServer.class.getResourceAsStream("openapi.yaml")) {
      root = new YAMLMapper().readTree(yaml);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static OpenApi served() {
    return new OpenApi();
  }

  /** Each like "GET /ready". */
  public List<String> calls() {
    List<String> calls = new ArrayList<>();
    root.get("paths")
        .forEachEntry(
            (path, methods) ->
                methods.forEachEntry(
                    (method, operation) ->
                        calls.add(method.toUpperCase(Locale.ROOT) + " " + path)));
    return calls;
  }

  private JsonNode operation(String call) {
    String[] words = call.split(" ", -1);
    return root.get("paths").required(words[1]).required(words[0].toLowerCase(Locale.ROOT));
  }

  private JsonNode resolve(JsonNode node) {
    return node.has("$ref") ? root.requiredAt(node.get("$ref").asText().substring(1)) : node;
  }

  public boolean isOpen(String call) {
    return operation(call).has("security") && operation(call).get("security").isEmpty();
  }

  public List<JsonNode> parameters(String call) {
    return operation(call).path("parameters").valueStream().map(this::resolve).toList();
  }

  public void assertAnswer(String call, String status, String type, String body)
      throws IOException {
    JsonNode responses = operation(call).get("responses");
    JsonNode schema =
        resolve(responses.required(responses.has(status) ? status : "default"))
            .get("content")
            .required(type)
            .get("schema");
    assertFits(
        type.equals("application/json") ? Json.MAPPER.readTree(body) : TextNode.valueOf(body),
        schema,
        call + ": ");
  }

  /** The schema itself, or all that it is made of. */
  private Stream<JsonNode> parts(JsonNode schema) {
    JsonNode resolved = resolve(schema);
    return resolved.has("allOf")
        ? resolved.get("allOf").valueStream().flatMap(this::parts)
        : Stream.of(resolved);
  }

  private void assertFits(JsonNode value, JsonNode schema, String place) {
    List<JsonNode> parts = parts(schema).toList();
    for (JsonNode part : parts) {
      JsonNode type = part.required("type");
      assertThat(
              type.isArray() ? type.valueStream().map(JsonNode::asText) : Stream.of(type.asText()))
          .as(place)
          .containsAnyOf(
              value.getNodeType().name().toLowerCase(Locale.ROOT),
              value.isIntegralNumber() ? "integer" : "");
      if (part.has("enum")) {
        assertThat(part.get("enum").valueStream()).as(place).contains(value);
      }
      part.path("required")
          .forEach(
              name -> assertThat(value.has(name.asText())).as("%s has %s", place, name).isTrue());
      if (value.isArray()) {
        value.forEach(item -> assertFits(item, part.required("items"), place + "[]"));
      }
    }
    value.forEachEntry(
        (name, field) ->
            assertFits(
                field,
                parts.stream()
                    .map(
                        part ->
                            part.path("properties").has(name)
                                ? part.get("properties").get(name)
                                : part.get("additionalProperties"))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseThrow(
                        () -> new AssertionError(place + "/" + name + " is not in openapi.yaml")),
                place + "/" + name));
  }
}
