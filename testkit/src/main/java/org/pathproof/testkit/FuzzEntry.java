package org.pathproof.testkit;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** What Jazzer calls, by these names. */
public final class FuzzEntry {
  private static @Nullable FuzzTarget target;

  private FuzzEntry() {}

  public static void fuzzerInitialize(String[] arguments) throws ReflectiveOperationException {
    target = load(arguments[0]);
  }

  public static void fuzzerTestOneInput(byte[] input) throws Exception {
    requireNonNull(target).check(input);
  }

  static FuzzTarget load(String className) throws ReflectiveOperationException {
    var constructor =
        Class.forName(className).asSubclass(FuzzTarget.class).getDeclaredConstructor();
    constructor.setAccessible(true);
    return constructor.newInstance();
  }
}
