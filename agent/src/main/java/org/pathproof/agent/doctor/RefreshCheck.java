package org.pathproof.agent.doctor;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.config.Config;
import org.pathproof.agent.config.RouterConfig;
import org.pathproof.agent.config.RouterVersion;
import org.pathproof.agent.survey.Programs;
import org.pathproof.model.Text;

/**
 * Whether the router needs a {@code refresh} command, and the agent could run it. It is not run
 * here.
 */
final class RefreshCheck {
  private static final String CHECK = "refresh";
  private static final Path BGPD_SOCKET = Path.of("/run/frr/bgpd.vty");

  private final Config config;
  private final RouterConfig router;
  private final Findings found;

  RefreshCheck(Config config, RouterConfig router, Findings found) {
    this.config = config;
    this.router = router;
    this.found = found;
  }

  void run(@Nullable RouterVersion version) {
    RouterConfig.Refresh refresh = router.refresh();
    if (router.rtr() == null) {
      return;
    }
    if (refresh != null) {
      command(refresh.command().get(0));
    } else if (router.kind() == RouterConfig.Kind.FRR && version != null && version.atLeast(9, 1)) {
      found.fail(
          CHECK,
          "FRR " + version + " does not run its policy again when the feed changes",
          "add 'refresh: [vtysh, -c, \"clear bgp {neighbor} soft in\"]' to this router");
    } else if (router.kind() == RouterConfig.Kind.FRR && version != null) {
      found.ok(CHECK, "FRR " + version + " needs none");
    }
  }

  private void command(String name) {
    Optional<Path> program = Programs.find(name);
    if (program.isEmpty()) {
      found.fail(
          CHECK, "there is no program " + Text.quoted(name), "install it, or give its whole path");
    } else if (!program.get().endsWith("vtysh") || !isShutOutOfFrr()) {
      found.ok(CHECK, "it runs " + program.get());
    }
  }

  /** Reports it if so. The agent's user is taken to be the owner of its state folder. */
  private boolean isShutOutOfFrr() {
    try {
      String user = Files.getOwner(config.stateDir()).getName();
      PosixFileAttributes socket = Files.readAttributes(BGPD_SOCKET, PosixFileAttributes.class);
      String group = socket.group().getName();
      if (user.equals("root")
          || user.equals(socket.owner().getName())
          || List.of(Programs.output("id", "-Gn", "--", user).strip().split(" ", -1))
              .contains(group)) {
        return false;
      }
      found.fail(
          CHECK,
          "the user " + user + " may not talk to bgpd",
          "run 'usermod -aG "
              + group
              + " "
              + user
              + "', which gives it full control of FRR, and restart the agent");
      return true;
    } catch (IOException e) {
      // No agent or no FRR has run here yet, which other checks report.
      return false;
    }
  }
}
