package org.pathproof.rpki.vrp;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Aspa;
import org.pathproof.model.Bytes;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouterKey;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Text;
import org.pathproof.model.TextInput;
import org.pathproof.model.Vrp;

/** The operator's local exceptions: RFC 8416, and its version 2 with ASPAs. */
public final class Slurm {
  private static final long LIMIT_BYTES = 64L << 20;

  private final List<Predicate<Vrp>> prefixFilters = new ArrayList<>();
  private final List<Predicate<RouterKey>> keyFilters = new ArrayList<>();
  private final Set<Long> aspaFilters = new HashSet<>();
  private final List<Vrp> vrps = new ArrayList<>();
  private final List<RouterKey> keys = new ArrayList<>();
  private final List<Aspa> aspas = new ArrayList<>();

  private Slurm() {}

  /** Any fault refuses the whole file, as the RFC demands, and names its place. */
  public static Slurm read(InputStream in) throws IOException {
    Slurm slurm = new Slurm();
    try (Reader text = TextInput.open(in, LIMIT_BYTES)) {
      slurm.parse(
          JsonExport.MAPPER
              .reader()
              .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
              .with(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
              .readTree(text));
    } catch (JsonProcessingException e) {
      throw JsonExport.describe(e);
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
    return slurm;
  }

  private void parse(JsonNode root) {
    if (root.isMissingNode()) {
      throw new IllegalArgumentException("it is empty");
    }
    String version = Fields.required(root, "slurmVersion").asText();
    if (!version.equals("1") && !version.equals("2")) {
      throw new IllegalArgumentException(
          "slurmVersion " + Text.quoted(version) + " is unknown; use 1 or 2");
    }
    allow(root, "slurmVersion", "validationOutputFilters", "locallyAddedAssertions");
    JsonNode filters =
        allow(
            root.path("validationOutputFilters"), "prefixFilters", "bgpsecFilters", "aspaFilters");
    each(
        filters,
        "prefixFilters",
        filter -> prefixFilters.add(prefixFilter(allow(filter, "prefix", "asn"))));
    each(
        filters, "bgpsecFilters", filter -> keyFilters.add(keyFilter(allow(filter, "asn", "SKI"))));
    each(
        filters,
        "aspaFilters",
        filter ->
            aspaFilters.add(
                Fields.asn(customer(allow(filter, "customerAsn", "customerAsid")).asText())));
    JsonNode assertions =
        allow(
            root.path("locallyAddedAssertions"),
            "prefixAssertions",
            "bgpsecAssertions",
            "aspaAssertions");
    each(
        assertions,
        "prefixAssertions",
        vrp ->
            vrps.add(
                Fields.vrp(
                    Fields.required(allow(vrp, "prefix", "asn", "maxPrefixLength"), "prefix")
                        .asText(),
                    vrp.path("maxPrefixLength").asText(""),
                    Fields.required(vrp, "asn").asText())));
    each(
        assertions,
        "bgpsecAssertions",
        key -> keys.add(Fields.routerKey(allow(key, "asn", "SKI", "routerPublicKey"))));
    each(
        assertions,
        "aspaAssertions",
        aspa ->
            aspas.add(
                Fields.aspa(
                    customer(
                        allow(aspa, "customerAsn", "customerAsid", "providerAsns", "providerSet")),
                    Fields.required(aspa, "providerAsns", "providerSet"))));
  }

  private static JsonNode customer(JsonNode aspa) {
    return Fields.required(aspa, "customerAsn", "customerAsid");
  }

  /** A misspelt member would quietly widen a filter. */
  private static JsonNode allow(JsonNode object, String... members) {
    if (!object.isObject() && !object.isMissingNode()) {
      throw new IllegalArgumentException("expected an object with " + String.join(", ", members));
    }
    for (var member : object.properties()) {
      if (!member.getKey().equals("comment") && !List.of(members).contains(member.getKey())) {
        throw new IllegalArgumentException(
            "unknown member "
                + Text.quoted(member.getKey())
                + "; choose from "
                + String.join(", ", members));
      }
    }
    return object;
  }

  private static void each(JsonNode section, String name, Consumer<JsonNode> reader) {
    JsonNode list = section.path(name);
    if (section.hasNonNull(name) && !list.isArray()) {
      throw new IllegalArgumentException(name + " must be a list");
    }
    for (int i = 0; i < list.size(); i++) {
      try {
        reader.accept(list.get(i));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(name + "[" + i + "]: " + e.getMessage(), e);
      }
    }
  }

  private static @Nullable Long asnOf(JsonNode filter, String alternative) {
    if (!filter.hasNonNull("asn") && !filter.hasNonNull(alternative)) {
      throw new IllegalArgumentException("a filter needs 'asn' or '" + alternative + "'");
    }
    return filter.hasNonNull("asn") ? Fields.asn(filter.get("asn").asText().strip()) : null;
  }

  private static Predicate<Vrp> prefixFilter(JsonNode filter) {
    Long asn = asnOf(filter, "prefix");
    Prefix prefix =
        filter.hasNonNull("prefix") ? Prefix.parse(filter.get("prefix").asText().strip()) : null;
    return vrp ->
        (asn == null || asn == vrp.asn()) && (prefix == null || prefix.contains(vrp.prefix()));
  }

  private static Predicate<RouterKey> keyFilter(JsonNode filter) {
    Long asn = asnOf(filter, "SKI");
    Bytes ski = filter.hasNonNull("SKI") ? Fields.ski(filter.get("SKI").asText()) : null;
    return key -> (asn == null || asn == key.asn()) && (ski == null || ski.equals(key.ski()));
  }

  /** Filters first, then assertions, which no filter touches. */
  public RpkiData applyTo(RpkiData data) {
    Set<Vrp> filtered =
        prefixFilters.isEmpty()
            ? Set.of()
            : data.vrps().stream()
                .filter(vrp -> matchesAny(prefixFilters, vrp))
                .collect(Collectors.toSet());
    RpkiData others =
        RpkiData.of(
            List.of(),
            Stream.concat(
                    data.aspas().values().stream()
                        .filter(aspa -> !aspaFilters.contains(aspa.customer())),
                    aspas.stream())
                .toList(),
            Stream.concat(
                    data.routerKeys().stream().filter(key -> !matchesAny(keyFilters, key)),
                    keys.stream())
                .toList());
    return new RpkiData(data.vrps().with(vrps, filtered), others.aspas(), others.routerKeys());
  }

  private static <T> boolean matchesAny(List<Predicate<T>> filters, T record) {
    for (Predicate<T> filter : filters) {
      if (filter.test(record)) {
        return true;
      }
    }
    return false;
  }

  public int filters() {
    return prefixFilters.size() + keyFilters.size() + aspaFilters.size();
  }

  public int assertions() {
    return vrps.size() + keys.size() + aspas.size();
  }
}
