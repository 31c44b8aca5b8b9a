package org.pathproof.rpki.vrp;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.Reader;
import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Text;

/** The JSON of rpki-client, Routinator and StayRTR, read one record at a time. */
final class JsonExport {
  static final ObjectMapper MAPPER = new ObjectMapper();

  private JsonExport() {}

  static void read(Reader text, VrpExport.Builder found) throws IOException {
    try (JsonParser parser = MAPPER.createParser(text)) {
      try {
        members(parser, found);
      } catch (IllegalArgumentException e) {
        throw new IOException(
            "line " + parser.currentLocation().getLineNr() + ": " + e.getMessage(), e);
      }
    } catch (JsonProcessingException e) {
      throw describe(e);
    }
  }

  static IOException describe(JsonProcessingException e) {
    String place = e.getLocation() == null ? "" : "line " + e.getLocation().getLineNr() + ": ";
    boolean cutShort =
        e instanceof JsonEOFException || e.getOriginalMessage().contains("end-of-input");
    return new IOException(
        place + (cutShort ? "the JSON is cut short; is it still being written?" : syntaxFault(e)),
        e);
  }

  /** The parser's own messages speak of its classes and settings. */
  private static String syntaxFault(JsonProcessingException e) {
    String message = e.getOriginalMessage();
    if (e instanceof StreamConstraintsException) {
      return "a value is too long, or too deeply nested";
    }
    if (message.startsWith("Duplicate field")) {
      return "a member appears twice:"
          + Text.printable(message.substring("Duplicate field".length()).split(" for ", 2)[0]);
    }
    return "not valid JSON"
        + (e.getLocation() == null ? "" : " near column " + e.getLocation().getColumnNr())
        + (message.contains("CTRL-CHAR")
            ? ": a line break or control character is out of place; is a quote missing?"
            : "; look for a stray or missing comma, quote or bracket");
  }

  private static void members(JsonParser parser, VrpExport.Builder found) throws IOException {
    boolean hasRoas = false;
    boolean isObject = parser.nextToken() == JsonToken.START_OBJECT;
    while (isObject && parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = parser.currentName();
      parser.nextToken();
      hasRoas |= name.equals("roas");
      switch (name) {
        case "metadata" -> found.builtAt = builtAt(MAPPER.readTree(parser));
        case "roas" ->
            each(
                parser,
                roa ->
                    found.add(
                        Fields.vrp(
                            Fields.required(roa, "prefix").asText(),
                            roa.path("maxLength").asText(""),
                            Fields.required(roa, "asn").asText()),
                        expires(roa)));
        case "aspas" ->
            each(
                parser,
                aspa ->
                    found.aspas.add(
                        new VrpExport.Expiring<>(
                            Fields.aspa(
                                Fields.required(aspa, "customer", "customer_asid"),
                                Fields.required(aspa, "providers")),
                            expires(aspa))));
        case "bgpsec_keys", "routerKeys" ->
            each(
                parser,
                key ->
                    found.keys.add(new VrpExport.Expiring<>(Fields.routerKey(key), expires(key))));
        default -> parser.skipChildren();
      }
    }
    if (!hasRoas) {
      throw new IllegalArgumentException("this JSON has no 'roas' list, so it is not a VRP export");
    }
    if (parser.nextToken() != null) {
      throw new IllegalArgumentException("more follows the end of the JSON");
    }
  }

  private static void each(JsonParser parser, Consumer<JsonNode> reader) throws IOException {
    if (parser.currentToken() == JsonToken.VALUE_NULL) {
      return;
    }
    if (parser.currentToken() != JsonToken.START_ARRAY) {
      throw new IllegalArgumentException("'" + parser.currentName() + "' must be a list");
    }
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      reader.accept(MAPPER.readTree(parser));
    }
  }

  private static @Nullable Instant builtAt(JsonNode metadata) {
    long seconds =
        Fields.time(
            metadata.path(metadata.has("buildtime") ? "buildtime" : "generated").asText(""));
    return seconds == Fields.NEVER ? null : Instant.ofEpochSecond(seconds);
  }

  private static long expires(JsonNode record) {
    return Fields.time(record.path("expires").asText(""));
  }
}
