package org.pathproof.dist;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * One command's page, in roff. Picocli's own generator writes AsciiDoc, which takes Ruby to
 * convert.
 */
final class ManPage {
  private final CommandSpec command;
  private final StringBuilder text = new StringBuilder();

  ManPage(CommandSpec command, String version) {
    this.command = command;
    line(
        ".TH "
            + escaped(name(command).toUpperCase(Locale.ROOT))
            + " 1 "
            + LocalDate.now(ZoneOffset.UTC)
            + " \"pathproof "
            + version
            + "\" \"pathproof manual\"");
    line(".nh");
    line(".ad l");
    line(".SH NAME");
    line(escaped(name(command)) + " \\- " + escaped(description(command)));
    line(".SH SYNOPSIS");
    synopsis();
    section(
        "COMMANDS",
        command.subcommands().values(),
        child -> reference(child.getCommandSpec()),
        child -> description(child.getCommandSpec()));
    section(
        "ARGUMENTS", visible(command.positionalParameters()), ManPage::label, ManPage::description);
    section("OPTIONS", visible(command.options()), ManPage::tag, ManPage::description);
    if (command.parent() == null) {
      surroundings();
    }
    line(".SH SEE ALSO");
    if (command.parent() != null) {
      line(reference(command.parent()) + ",");
    }
    line("\\fI/usr/share/doc/pathproof/README.md\\fR");
  }

  static String name(CommandSpec command) {
    return command.qualifiedName("-");
  }

  String text() {
    return text.toString();
  }

  private void synopsis() {
    String synopsis =
        new CommandLine.Help(
                command, CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
            .synopsis(0);
    line(escaped(synopsis.strip().replaceAll("\\s+", " ")));
  }

  private void surroundings() {
    entries(
        "ENVIRONMENT",
        "JAVA_HOME",
        "The Java to use, 17 or later, instead of the one on the PATH.",
        "PATHPROOF_JAVA_OPTS",
        "More options for the JVM, such as -Xmx2g.");
    entries(
        "FILES",
        "/etc/pathproof/pathproof.yaml",
        "The configuration.",
        "/etc/default/pathproof",
        "The service's environment, if the file exists.",
        "/var/lib/pathproof",
        "The agent's state, journal and API token.");
    entries("EXIT STATUS", "0", "Good.", "1", "Failed.", "2", "Bad usage or configuration.");
  }

  /** Takes terms and their meanings, in turn. */
  private void entries(String title, String... pairs) {
    section(
        title,
        IntStream.range(0, pairs.length / 2).boxed().toList(),
        i -> bold(pairs[2 * i]),
        i -> pairs[2 * i + 1]);
  }

  private <T> void section(
      String title, Collection<T> items, Function<T, String> tag, Function<T, String> meaning) {
    if (!items.isEmpty()) {
      line(".SH " + title);
    }
    for (T item : items) {
      line(".TP");
      line(tag.apply(item));
      line(escaped(meaning.apply(item)));
    }
  }

  private static <T extends ArgSpec> List<T> visible(List<T> arguments) {
    return arguments.stream().filter(argument -> !argument.hidden()).toList();
  }

  private static String tag(OptionSpec option) {
    return Arrays.stream(option.names()).map(ManPage::bold).collect(Collectors.joining(", "))
        + (option.arity().max() > 0 ? " " + label(option) : "");
  }

  private static String label(ArgSpec argument) {
    return "\\fI" + escaped(argument.paramLabel()) + "\\fR";
  }

  private static String description(ArgSpec argument) {
    return String.join(" ", argument.description());
  }

  private static String description(CommandSpec command) {
    return String.join(" ", command.usageMessage().description());
  }

  private static String reference(CommandSpec command) {
    return bold(name(command)) + "(1)";
  }

  private static String bold(String words) {
    return "\\fB" + escaped(words) + "\\fR";
  }

  /** A line that starts with a dot or a quote would be a request. */
  private static String escaped(String words) {
    return words
        .replace("\\", "\\e")
        .replace("-", "\\-")
        .replace("'", "\\(aq")
        .replaceAll("(?m)^\\.", "\\\\&.");
  }

  private void line(String line) {
    text.append(line).append('\n');
  }
}
