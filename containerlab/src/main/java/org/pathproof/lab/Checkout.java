package org.pathproof.lab;

import java.nio.file.Path;

/** The checkout that the lab runs from. */
public final class Checkout {
  private Checkout() {}

  public static Path file(String name) {
    return Path.of(System.getProperty("pathproof.root", "."))
        .toAbsolutePath()
        .resolve(name)
        .normalize();
  }
}
