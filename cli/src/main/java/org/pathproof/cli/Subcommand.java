package org.pathproof.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that has succeeded unless it throws. */
abstract class Subcommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  abstract void run(PrintWriter out) throws IOException;

  @Override
  public Integer call() throws IOException {
    run(spec.commandLine().getOut());
    return 0;
  }

  /** To standard error, so that it stays out of what a program reads. */
  void remark(String text) {
    spec.commandLine().getErr().println("pathproof: " + text);
  }
}
