package org.pathproof.lab;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A short walk. {@code -Dpathproof.walk.steps} and {@code -Dpathproof.walk.seed} give a longer one,
 * or another.
 */
class RandomWalkTest {
  private static void walk(RouterSoftware software, String steer) {
    OperatorNetwork net = new OperatorNetwork(software, steer, RandomWalk.TARGETS);
    net.test(
        () ->
            new RandomWalk(net, Long.getLong("pathproof.walk.seed", 1))
                .walk(Integer.getInteger("pathproof.walk.steps", 15)));
  }

  @ParameterizedTest
  @MethodSource(Routers.NEWEST_FRR)
  void inTheKernel(RouterSoftware software) {
    walk(software, "kernel");
  }

  @ParameterizedTest
  @MethodSource(Routers.NEWEST_FRR)
  void overBgp(RouterSoftware software) {
    walk(software, "bgp");
  }
}
