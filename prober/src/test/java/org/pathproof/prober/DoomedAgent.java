package org.pathproof.prober;

import java.io.IOException;

/** Installs an egress for each family, says so, and waits to be killed. */
final class DoomedAgent {
  private DoomedAgent() {}

  public static void main(String[] args) throws IOException {
    try (Prober prober = Prober.start(Lab.ping(1000, 3, 100))) {
      Lab.probe(prober, Lab.GOOD, Lab.V4);
      Lab.probe(prober, Lab.via("2001:db8:1::2"), Lab.V6);
      System.out.println("ready");
      System.in.readAllBytes();
    }
  }
}
