package org.pathproof.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Iterator;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.ConfigException;
import org.pathproof.config.RouterKind;
import org.pathproof.model.Text;
import org.pathproof.routers.Drivers;
import org.pathproof.routers.FirstConfig;
import org.pathproof.routers.driver.RouterDriver;
import org.pathproof.routers.driver.RouterSetup;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "init",
    description =
        "Write a first configuration, which enforces nothing, for this host's FRR or BIRD.")
final class InitCommand implements Callable<Integer> {
  /** The routers that can be read. */
  static final class Kinds implements Iterable<String>, ITypeConverter<RouterDriver> {
    @Override
    public Iterator<String> iterator() {
      return Drivers.ALL.stream().map(RouterDriver::label).iterator();
    }

    @Override
    public RouterDriver convert(String text) throws Exception {
      return Main.converter(RouterKind.among(Drivers.ALL)).convert(text);
    }
  }

  @Spec CommandSpec spec;

  @Option(
      names = "--from",
      paramLabel = "FILE",
      description = "Read this frr.conf or bird.conf instead of the running router.")
  @Nullable Path from;

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      converter = Kinds.class,
      completionCandidates = Kinds.class,
      description = "The router to ask where several run: ${COMPLETION-CANDIDATES}.")
  @Nullable RouterDriver kind;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write to this file instead of standard output.")
  @Nullable Path output;

  @Option(names = "--force", description = "Replace that file if it exists.")
  boolean force;

  @Override
  public Integer call() throws IOException {
    RouterSetup setup = from == null ? Drivers.readRunning(kind) : Drivers.readFile(from);
    if (kind != null && !setup.driver().equals(kind)) {
      throw new ConfigException(
          from + " is for " + setup.driver().title() + ", not " + kind.title());
    }
    FirstConfig config = new FirstConfig(setup);
    if (output == null) {
      spec.commandLine().getOut().print(config.text());
    } else {
      write(output, config.text());
      spec.commandLine()
          .getOut()
          .printf(
              "Wrote %s, for the router '%s'. 'pathproof doctor -c %1$s' says what is left to"
                  + " do.%n",
              output, config.routerName());
    }
    config
        .notes()
        .forEach(
            note ->
                spec.commandLine().getErr().println("pathproof: note: " + Text.printable(note)));
    return 0;
  }

  /** In place, so that a file that is replaced keeps its owner and mode. */
  private void write(Path file, String text) throws IOException {
    try {
      Files.writeString(
          file,
          text,
          force ? StandardOpenOption.CREATE : StandardOpenOption.CREATE_NEW,
          StandardOpenOption.TRUNCATE_EXISTING);
    } catch (FileAlreadyExistsException e) {
      throw new ConfigException(file + " exists; add --force to replace it");
    } catch (NoSuchFileException e) {
      throw new ConfigException(file + ": there is no such folder");
    } catch (AccessDeniedException e) {
      throw new IOException(file + ": no permission to write it", e);
    }
  }
}
