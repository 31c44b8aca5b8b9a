package org.pathproof.checks.locations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.Location;

/** Countries, states and large cities as circles. A city is looked for only in its own country. */
final class Gazetteer {
  private static final Pattern ACCENTS = Pattern.compile("[\\p{M}.]");
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\d]+");

  /** Postcodes, and the abbreviations that stand beside them. */
  private static final Pattern NOT_OF_A_NAME = Pattern.compile("..?|.*\\d.*|cedex");

  /** {@code area} is a country's code, or a state's like {@code US-CA}. */
  private record City(String area, Location location) {}

  private final Map<String, Location> areas = new HashMap<>();
  private final Map<String, String> countryCodes = new HashMap<>();
  private final Map<String, Map<String, String>> statesByCountry = new HashMap<>();
  private final Map<String, City> cities = new HashMap<>();

  private Gazetteer() {}

  static Gazetteer load() throws IOException {
    Gazetteer gazetteer = new Gazetteer();
    try (InputStream in = requireNonNull(Gazetteer.class.getResourceAsStream("gazetteer.txt"))) {
      new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .forEach(line -> gazetteer.add(line.split("\\|", -1)));
    }
    return gazetteer;
  }

  private void add(String[] row) {
    String area = row[1];
    String country = area.substring(0, 2);
    Location location =
        new Location(
            Double.parseDouble(row[2]), Double.parseDouble(row[3]), Double.parseDouble(row[4]));
    List<String> names =
        new ArrayList<>(row[5].isEmpty() ? List.of() : List.of(row[5].split(",", -1)));
    switch (row[0]) {
      case "country" -> {
        areas.put(area, location);
        names.addAll(
            List.of(
                area,
                new Locale.Builder().setRegion(area).build().getDisplayCountry(Locale.ENGLISH)));
        names.forEach(name -> countryCodes.put(key(name), area));
      }
      case "state" -> {
        areas.put(area, location);
        names.add(area.substring(3));
        names.forEach(
            name ->
                statesByCountry
                    .computeIfAbsent(country, unused -> new HashMap<>())
                    .put(key(name), area));
      }
      default ->
          names.forEach(
              name -> cities.put(cityKey(country, words(name)), new City(area, location)));
    }
  }

  /** The code of a country, given by its code or its English name. */
  @Nullable String countryCode(String text) {
    return countryCodes.get(key(text));
  }

  @Nullable Location country(String text) {
    String code = countryCode(text);
    return code == null ? null : areas.get(code);
  }

  /**
   * The city, state or else country of an address. A part between commas must name a city and no
   * more, so that "London Road" is not London. Where towns share names, the state must agree.
   */
  Location find(String country, String statedState, List<String> address) {
    Map<String, String> states = statesByCountry.getOrDefault(country, Map.of());
    String state = states.get(key(statedState));
    List<City> named = new ArrayList<>();
    for (String line : address) {
      for (String part : line.split(",", -1)) {
        List<String> words = words(part);
        // Only "Boston MA 02110" or a bare "MA" counts: "NE" is also part of many a street.
        List<String> letters =
            words.stream().takeWhile(word -> word.chars().noneMatch(Character::isDigit)).toList();
        String last = letters.isEmpty() ? null : states.get(letters.get(letters.size() - 1));
        City city = cities.get(cityKey(country, words));
        if (city == null && last != null) {
          city = cities.get(cityKey(country, letters.subList(0, letters.size() - 1)));
        }
        if (city != null) {
          named.add(city);
        }
        if (statedState.isEmpty() && !letters.isEmpty()) {
          String whole = states.get(String.join(" ", letters));
          state = whole != null ? whole : city != null && last != null ? last : state;
        }
      }
    }
    String area = state == null ? country : state;
    return named.stream()
        .filter(city -> city.area().equals(area))
        .map(City::location)
        .reduce(Circles::around)
        .orElse(requireNonNull(areas.get(area)));
  }

  private static String cityKey(String country, List<String> words) {
    return country + words.stream().filter(NOT_OF_A_NAME.asMatchPredicate().negate()).toList();
  }

  private static String key(String text) {
    return String.join(" ", words(text));
  }

  private static List<String> words(String text) {
    String plain =
        ACCENTS
            .matcher(Normalizer.normalize(text.replace(". ", " "), Normalizer.Form.NFD))
            .replaceAll("");
    return BETWEEN_WORDS
        .splitAsStream(plain.toLowerCase(Locale.ROOT))
        .filter(word -> !word.isEmpty())
        .toList();
  }
}
