package org.pathproof.routers.driver;

/**
 * A router's own words, for messages.
 *
 * @param file the usual name of its configuration file
 * @param keyword what that file is known by
 * @param apply how to apply the output of the command at {@code %s}
 * @param connect what to do when it does not connect
 * @param access how to let the agent read its running configuration
 * @param refresh the setting for a version that needs a refresh command; empty if none does
 */
public record Terms(
    String file,
    String keyword,
    String apply,
    String connect,
    String access,
    String refresh,
    KeptRoutes keptRoutes,
    ImportPolicy importPolicy) {
  /**
   * The option by which it keeps routes as they were received.
   *
   * @param neededForInput otherwise it is needed only where a verdict is to act
   */
  public record KeptRoutes(String name, boolean neededForInput, String remedy) {}

  /** What an import policy is called, our part of it, and how to call that. */
  public record ImportPolicy(String name, String ours, String remedy) {}
}
