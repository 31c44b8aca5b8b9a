package org.pathproof.testkit;

import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;

/** Prints each skipped test with its reason, which Surefire leaves out. */
public final class SkipReporter implements TestExecutionListener {
  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    if (result.getStatus() == TestExecutionResult.Status.ABORTED) {
      String reason = result.getThrowable().map(Throwable::getMessage).orElse("no reason given");
      System.out.println(
          "SKIPPED "
              + test.getLegacyReportingName()
              + ": "
              + reason.replace("Assumption failed: ", ""));
    }
  }
}
