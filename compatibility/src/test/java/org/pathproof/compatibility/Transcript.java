package org.pathproof.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.pathproof.lab.Node;
import org.pathproof.lab.Wait;

/**
 * A file of questions, each on a line that starts with {@code $}, and of a release's answers. After
 * a question, {@code # without NAME...} names the JSON fields that differ from run to run.
 */
record Transcript(Path file, Promise promise) {
  private static final String WITHOUT = " # without ";

  private record Entry(String line, String recorded) {
    String question() {
      return line.split(WITHOUT, -1)[0];
    }

    Set<String> without() {
      int at = line.indexOf(WITHOUT);
      return at < 0 ? Set.of() : Set.of(line.substring(at + WITHOUT.length()).split(" ", -1));
    }
  }

  private List<Entry> entries() {
    try {
      return Stream.of(corrected(Files.readString(file)).split("(?m)^\\$ ", -1))
          .skip(1)
          .map(section -> section.split("\n", 2))
          .map(parts -> new Entry(parts[0], parts[1].strip()))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String corrected(String answers) throws IOException {
    Path corrections = file.resolveSibling("corrections.txt");
    return Files.exists(corrections)
        ? Files.readAllLines(corrections).stream()
            .filter(line -> !line.startsWith("#"))
            .reduce(answers, (text, wrong) -> text.replace(wrong, ""))
        : answers;
  }

  String recorded(String question) {
    return entries().stream()
            .filter(entry -> entry.question().equals(question))
            .findFirst()
            .orElseThrow()
            .recorded()
        + "\n";
  }

  void record(Node node) throws IOException {
    StringBuilder text = new StringBuilder();
    for (Entry entry : entries()) {
      Answer answer = Answer.to(entry.question(), node);
      text.append("$ " + entry.line() + "\n" + promise.note(answer, entry.without()) + "\n\n");
    }
    Files.writeString(file, text.toString().strip() + "\n");
  }

  /** Asks every question in order, and gives each way in which an answer breaks the promise. */
  List<String> breaches(Node node) {
    List<String> breaches = new ArrayList<>();
    assertThat(entries()).as("the questions in %s", file).isNotEmpty();
    for (Entry entry : entries()) {
      List<String> found = new ArrayList<>();
      BooleanSupplier kept =
          () -> {
            Answer answer = Answer.to(entry.question(), node);
            found.clear();
            found.addAll(promise.breaches(entry.recorded(), promise.note(answer, entry.without())));
            if (!found.isEmpty() && !answer.errors().isBlank()) {
              found.add("it said: " + answer.errors().strip());
            }
            return found.isEmpty();
          };
      // A running agent may still be on its way to the recorded state. One vain wait is enough.
      if (promise.asksAnAgent() && breaches.isEmpty()) {
        var unused = Wait.patientlyFor(kept);
      } else {
        var unused = kept.getAsBoolean();
      }
      found.forEach(breach -> breaches.add("\n" + entry.question() + ": " + breach));
    }
    return breaches;
  }
}
