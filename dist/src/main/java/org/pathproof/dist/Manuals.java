package org.pathproof.dist;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.pathproof.cli.Main;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Writes a man page for each command, and the shell's completion. */
public final class Manuals {
  private Manuals() {}

  /** Takes the {@code share} folder and the version. */
  public static void main(String[] args) throws IOException {
    Path share = Path.of(args[0]);
    CommandLine model = Main.model();
    writePages(model.getCommandSpec(), args[1], Files.createDirectories(share.resolve("man/man1")));
    Files.writeString(
        Files.createDirectories(share.resolve("bash-completion/completions")).resolve("pathproof"),
        AutoComplete.bash("pathproof", model));
  }

  private static void writePages(CommandSpec command, String version, Path folder)
      throws IOException {
    try (OutputStream out =
        new GZIPOutputStream(
            Files.newOutputStream(folder.resolve(ManPage.name(command) + ".1.gz")))) {
      out.write(new ManPage(command, version).text().getBytes(UTF_8));
    }
    for (CommandLine child : command.subcommands().values()) {
      writePages(child.getCommandSpec(), version, folder);
    }
  }
}
