package org.pathproof.agent.state;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.learning.LearnedState;
import org.pathproof.model.WholeFile;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Where one router's {@link LearnedState} is stored. No fault of the file stops the agent. */
public final class ModelFile {
  private static final Logger LOG = LoggerFactory.getLogger(ModelFile.class);

  private final Path file;
  private final Path aside;
  private boolean leaveAlone;
  private volatile @Nullable String problem;

  public ModelFile(Path stateDir, String router) {
    file = stateDir.resolve("models").resolve(router + ".bin");
    aside = file.resolveSibling(file.getFileName() + ".damaged");
  }

  public Path path() {
    return file;
  }

  /** Returns false if there is nothing usable, and then {@code empty} must be thrown away. */
  public boolean readInto(LearnedState empty) {
    try {
      empty.decode(Files.readAllBytes(file));
      return true;
    } catch (NoSuchFileException e) {
      return false;
    } catch (IOException e) {
      leaveAlone =
          e instanceof LearnedState.NewerFormatException
              || e instanceof AccessDeniedException
              || !file.toFile().renameTo(aside.toFile());
      String message =
          "cannot use "
              + file
              + " ("
              + WholeFile.reason(e)
              + "), so learning starts anew; "
              + (leaveAlone
                  ? "nothing is stored until that file is moved away and the agent restarted"
                  : "the file is now " + aside);
      LOG.warn("{}", message);
      problem = leaveAlone ? message : null;
      return false;
    }
  }

  public void write(byte[] bytes) {
    if (leaveAlone) {
      return;
    }
    try {
      WholeFile.write(file, bytes);
      problem = null;
    } catch (IOException e) {

      String message =
          "cannot store what has been learned in "
              + file
              + " ("
              + WholeFile.reason(e)
              + "); a restart would lose the latest of it";
      if (problem == null) {
        LOG.warn("{}", message);
      }
      problem = message;
    }
  }

  public @Nullable String problem() {
    return problem == null && Files.exists(aside)
        ? "a model was damaged and learning began anew, so an attack that was under way then is"
            + " taken for normal; remove "
            + aside
            + " to end this warning"
        : problem;
  }
}
