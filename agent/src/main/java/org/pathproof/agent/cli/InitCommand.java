package org.pathproof.agent.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.config.ConfigException;
import org.pathproof.agent.config.RouterConfig;
import org.pathproof.agent.survey.FirstConfig;
import org.pathproof.agent.survey.RouterFiles;
import org.pathproof.agent.survey.RunningRouter;
import org.pathproof.agent.survey.Survey;
import org.pathproof.model.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "init",
    description =
        "Write a first configuration, which enforces nothing, for this host's FRR or BIRD.")
final class InitCommand implements Callable<Integer> {
  /** The routers that can be read. */
  enum Kind {
    FRR,
    BIRD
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
      description = "The router to ask where both run: frr or bird.")
  @Nullable Kind kind;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write to this file instead of standard output.")
  @Nullable Path output;

  @Option(names = "--force", description = "Replace that file if it exists.")
  boolean force;

  @Override
  public Integer call() throws IOException {
    RouterConfig.Kind wanted = kind == null ? null : RouterConfig.Kind.valueOf(kind.name());
    Survey survey = from == null ? RunningRouter.survey(wanted) : RouterFiles.survey(from);
    if (wanted != null && survey.kind() != wanted) {
      throw new ConfigException(from + " is for " + survey.kind() + ", not " + wanted);
    }
    FirstConfig config = new FirstConfig(survey);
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
