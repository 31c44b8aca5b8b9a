package org.pathproof.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;

/**
 * Prints each skipped test with its reason, which Surefire leaves out, and adds it to the list that
 * {@code bin/test} ends with.
 */
public final class SkipReporter implements TestExecutionListener {
  @Override
  public void executionSkipped(TestIdentifier test, String reason) {
    report(test, reason);
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    if (result.getStatus() == TestExecutionResult.Status.ABORTED) {
      String reason = result.getThrowable().map(Throwable::getMessage).orElse("no reason given");
      report(test, reason.replace("Assumption failed: ", ""));
    }
  }

  private static void report(TestIdentifier test, String reason) {
    TestSource source = test.getSource().orElse(null);
    String name =
        source instanceof MethodSource method
            ? method.getClassName() + "." + method.getMethodName()
            : test.getLegacyReportingName();
    String line = name + ": " + reason + "\n";
    System.out.print("SKIPPED " + line);
    String list = System.getProperty("pathproof.skips");
    try {
      if (list != null) {
        Files.writeString(Path.of(list), line, StandardOpenOption.APPEND);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
