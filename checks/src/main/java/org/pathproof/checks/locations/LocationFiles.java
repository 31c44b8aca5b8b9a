package org.pathproof.checks.locations;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.pathproof.checks.Location;
import org.pathproof.model.FileKind;
import org.pathproof.model.Lines;
import org.pathproof.model.SavedText;
import org.pathproof.model.TextInput;

/** Tells each file's kind by its content, and keeps the most precise location of each AS. */
public final class LocationFiles {
  private static final int SAMPLE_BYTES = 1 << 16;
  private static final Pattern DELEGATION = Pattern.compile("\\w+\\|[^|]*\\|(asn|ipv4|ipv6)\\|.*");
  private static final Pattern ATTRIBUTE = Pattern.compile("[A-Za-z][\\w/-]*:.*");
  private static final Pattern AS_OBJECT = Pattern.compile("(?i)(aut-num|ASNumber|ASHandle):.*");

  private LocationFiles() {}

  /**
   * Reads the files, in any order.
   *
   * @param warnings hears, once for each file, of entries that are left out
   * @throws IOException for a bad line in a table, and a file that places no AS or is of another
   *     kind
   */
  public static Map<Long, Location> read(List<Path> files, Consumer<String> warnings)
      throws IOException {
    if (files.isEmpty()) {
      return Map.of();
    }
    Gazetteer gazetteer = Gazetteer.load();
    Whois whois = new Whois(gazetteer);
    List<Found> all = new ArrayList<>();
    for (Path file : files) {
      Found found = new Found(file);
      all.add(found);
      try (InputStream in = open(file)) {
        read(TextInput.unpacked(in), found, gazetteer, whois);
      } catch (EOFException e) {
        throw new IOException(file + ": the file is cut short; fetch it again", e);
      } catch (IOException e) {
        throw new IOException(file + ": " + e.getMessage(), e);
      }
    }
    // Registries publish ASes and their organisations in separate files.
    whois.resolve();
    Map<Long, Location> best = new HashMap<>();
    for (Found found : all) {
      found
          .finish(warnings)
          .forEach((asn, location) -> best.merge(asn, location, Circles::smaller));
    }
    return Collections.unmodifiableMap(best);
  }

  private static InputStream open(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException("it is a folder; name the files in it");
    }
    if (!Files.isReadable(file)) {
      throw new IOException(Files.notExists(file) ? "no such file" : "no permission to read it");
    }
    return new FileInputStream(file.toFile());
  }

  private static void read(BufferedInputStream in, Found found, Gazetteer gazetteer, Whois whois)
      throws IOException {
    in.mark(SAMPLE_BYTES);
    byte[] start = in.readNBytes(SAMPLE_BYTES);
    in.reset();
    String other = FileKind.of(start);
    List<String> sample =
        SavedText.decode(start).lines().filter(line -> line.matches("[^\\s#%+].*")).toList();
    Lines lines = new Lines(SavedText.reader(in), Limits.LINE_CHARS);
    // The whois program's first line, "[Querying ...]", starts like JSON.
    if (count(sample, AS_OBJECT) > 0 && (other == null || other.equals("JSON"))) {
      whois.read(lines, found);
    } else if (other != null) {
      throw new IOException(
          "it seems to be " + other + "; give a table as CSV, whois text or an RIR delegated file");
    } else if (count(sample, DELEGATION) > 0) {
      Delegations.read(lines, gazetteer, found);
    } else if (2 * count(sample, ATTRIBUTE) > sample.size()) {
      whois.read(lines, found);
    } else {
      new Table(gazetteer, found).read(lines);
    }
  }

  private static long count(List<String> lines, Pattern pattern) {
    return lines.stream().filter(pattern.asMatchPredicate()).count();
  }
}
