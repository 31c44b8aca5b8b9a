package org.pathproof.testkit;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** A parser under Jazzer. Its test is a short run with a fixed seed; bin/fuzz makes long ones. */
public abstract class FuzzTarget {
  /** Well-formed inputs, from which the fuzzer makes its own. */
  protected abstract List<byte[]> seeds() throws Exception;

  /** Catches only the parser's declared error. Whatever it throws is a finding. */
  protected abstract void check(byte[] input) throws Exception;

  protected int shortRunInputs() {
    return 2_000;
  }

  /** Libraries whose branches guide a long run, as the project's own do. */
  protected List<String> libraries() {
    return List.of();
  }

  /** Classes whose branches depend on the timing of threads, and so must not guide a short run. */
  protected List<String> timingDependent() {
    return List.of();
  }

  /** Cuts what follows {@code from} as a socket might. */
  protected static List<byte[]> pieces(byte[] bytes, int from, int size) {
    List<byte[]> pieces = new ArrayList<>();
    for (int at = from; at < bytes.length; at += size) {
      pieces.add(Arrays.copyOfRange(bytes, at, Math.min(at + size, bytes.length)));
    }
    return pieces;
  }

  @Test
  void survivesAShortRun() throws Exception {
    String log = new Fuzzer(this).shortRun();
    Matcher edges = Pattern.compile("(?s)INITED cov: (\\d+).*DONE +cov: (\\d+)").matcher(log);
    assertTrue(edges.find(), log);
    assertTrue(
        Integer.parseInt(edges.group(2)) > Integer.parseInt(edges.group(1)),
        "the fuzzer reached no branch beyond those of the seeds:\n" + log);
  }
}
