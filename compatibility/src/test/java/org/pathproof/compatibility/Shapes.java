package org.pathproof.compatibility;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the {@link Shape} of help, JSON, CSV and metrics. */
final class Shapes {
  private static final Pattern FLAG = Pattern.compile("(?m)^ {2,6}(?:(-\\w), )?(--?[\\w-]+)(=)?");
  private static final Pattern COMMAND = Pattern.compile("(?m)^  ([a-z][a-z-]*)(?:, [\\w-]+)*  ");
  private static final Pattern TIME = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z");

  /** A value that a program would compare with, as against a sentence or an address. */
  private static final Pattern WORD = Pattern.compile("[a-z]+(-[a-z]+)*");

  private Shapes() {}

  private static Shape withStatus(Answer answer) {
    Shape shape = new Shape();
    shape.add("(status)", answer.status());
    return shape;
  }

  static Shape ofHelp(Answer answer) {
    Shape shape = withStatus(answer);
    for (Matcher flag = FLAG.matcher(answer.body()); flag.find(); ) {
      String kind = flag.group(3) == null ? "switch" : "value";
      Stream.of(flag.group(1), flag.group(2))
          .filter(Objects::nonNull)
          .forEach(name -> shape.add(name, kind));
    }
    COMMAND.matcher(answer.body()).results().forEach(found -> shape.add(found.group(1), "command"));
    return shape;
  }

  static Shape of(Answer answer, Set<String> without) {
    Shape shape = withStatus(answer);
    String body = answer.body();
    if (body.startsWith("{") || body.startsWith("[")) {
      addTypes(shape, ".", List.of(json(body, without)));
    } else if (answer.status().endsWith("text/plain")) {
      Scrape.parse(body).describe(shape);
    } else if (body.contains("\r\n")) {
      String[] columns = body.lines().findFirst().orElseThrow().split(",", -1);
      IntStream.range(0, columns.length).forEach(i -> shape.add(columns[i], "column " + (i + 1)));
    }
    return shape;
  }

  /** Text that is not JSON becomes a string, so that a failure shows it. */
  static JsonNode json(String text, Set<String> without) {
    try {
      JsonNode json = new ObjectMapper().readTree(text);
      without.forEach(
          name -> json.findParents(name).forEach(parent -> ((ObjectNode) parent).remove(name)));
      return json;
    } catch (JsonProcessingException e) {
      return TextNode.valueOf(text);
    }
  }

  /** {@code values} are all that one place has, such as a field of each item of a list. */
  private static void addTypes(Shape shape, String place, List<JsonNode> values) {
    List<JsonNode> items = new ArrayList<>();
    Set<String> fields = new TreeSet<>();
    for (JsonNode value : values) {
      shape.add(place, type(value));
      if (value.isTextual() && WORD.matcher(value.asText()).matches()) {
        shape.addWord(place, value.asText());
      } else if (value.isArray()) {
        value.forEach(items::add);
      }
      value.fieldNames().forEachRemaining(fields::add);
    }
    if (!items.isEmpty()) {
      addTypes(shape, place + "[]", items);
    }
    for (String field : fields) {
      addTypes(
          shape,
          (place.equals(".") ? "." : place + ".") + field,
          values.stream().filter(JsonNode::isObject).map(value -> value.path(field)).toList());
    }
  }

  private static String type(JsonNode value) {
    if (value.isMissingNode()) {
      return Shape.ABSENT;
    } else if (value.isIntegralNumber()) {
      return "integer";
    } else if (value.isTextual() && TIME.matcher(value.asText()).matches()) {
      return "time";
    }
    return value.getNodeType().name().toLowerCase(Locale.ROOT);
  }

  /** Each value of a JSON text is a type of its own, and so cannot change. */
  static Shape ofValues(String text) {
    Shape shape = new Shape();
    addValues(shape, "", json(text, Set.of()));
    return shape;
  }

  private static void addValues(Shape shape, String place, JsonNode value) {
    if (value.isObject()) {
      value.forEachEntry((field, inner) -> addValues(shape, place + "." + field, inner));
    } else if (value.isArray()) {
      shape.add(place + "[]", value.size() + " items");
      IntStream.range(0, value.size())
          .forEach(i -> addValues(shape, place + "[" + i + "]", value.get(i)));
    } else {
      shape.add(place, "=" + value);
    }
  }
}
