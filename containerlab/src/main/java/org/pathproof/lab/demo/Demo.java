package org.pathproof.lab.demo;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.cli.Main;
import org.pathproof.lab.Lab;
import org.pathproof.lab.LabException;
import org.pathproof.lab.Node;
import org.pathproof.lab.RouterSoftware;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The demo's command line. */
@Command(
    name = "bin/demo",
    description = "Runs the lab in sealed network namespaces, and tells its story.",
    versionProvider = Main.VersionText.class,
    mixinStandardHelpOptions = true)
public final class Demo implements Callable<Integer> {
  @Option(
      names = "--router",
      paramLabel = "ROUTER",
      description = "What edge runs: ${COMPLETION-CANDIDATES} (default: frr).")
  RouterSoftware router = RouterSoftware.FRR_8;

  enum Scenario {
    BLACKHOLE,
    HIJACK,
    TRACEBACK,
    ATTESTATION
  }

  @Option(
      names = "--scenario",
      paramLabel = "STORY",
      description = "blackhole (the default), hijack, traceback or attestation.")
  Scenario scenario = Scenario.BLACKHOLE;

  @Option(names = "--keep", description = "Leave the lab up afterwards.")
  boolean keep;

  @Option(
      names = "--enter",
      paramLabel = "NODE",
      description = "Open a shell, or run COMMAND, in a node of the kept lab.")
  @Nullable String enter;

  @Option(names = "--stop", description = "Remove the kept lab.")
  boolean stop;

  @Parameters(paramLabel = "COMMAND", description = "With --enter: what to run.")
  List<String> command = new ArrayList<>();

  @Spec CommandSpec spec;

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Demo())
            .setStopAtPositional(true)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (enter == null && !command.isEmpty()) {
      throw new CommandLine.ParameterException(
          spec.commandLine(), "Unexpected argument: " + command.get(0));
    }
    if (router != RouterSoftware.FRR_8
        && (scenario == Scenario.TRACEBACK || scenario == Scenario.ATTESTATION)) {
      throw new CommandLine.ParameterException(
          spec.commandLine(), "That scenario has routers of its own, so leave out --router");
    }
    try {
      if (stop) {
        System.out.println(KeptLab.stop() ? "The lab is removed." : "No lab was kept.");
      } else if (enter != null) {
        return KeptLab.enter(enter, command);
      } else {
        tell();
      }
      return 0;
    } catch (LabException e) {
      System.err.println("\nFAILED: " + e.getMessage());
      return 1;
    }
  }

  private void tell() throws IOException {
    if (keep && KeptLab.stop()) {
      System.out.println("Removed the lab that was kept before.");
    }
    router.install();
    Narrator narrator = new Narrator(System.out);
    Story story =
        switch (scenario) {
          case BLACKHOLE -> new BlackholeStory(router, narrator);
          case HIJACK -> new HijackStory(router, narrator);
          case TRACEBACK -> new TracebackStory(narrator);
          case ATTESTATION -> new AttestationStory(narrator);
        };
    String nodes =
        story.network().lab().nodes().stream().map(Node::name).collect(Collectors.joining(", "));
    try (Lab lab = story.network().lab()) {
      try {
        story.tell();
      } catch (LabException e) {
        throw new LabException(e.getMessage() + "\n\n" + story.network().diagnosis(), e);
      }
      if (keep) {
        KeptLab.keep(lab);
      }
    }
    narrator.step(
        keep
            ? "Done. The lab is still up:"
            : "Done. The lab is removed; --keep leaves it up to explore.");
    if (keep) {
      System.out.print(
          """
            bin/demo --enter NODE                     a shell in one of %s
            bin/demo --enter NODE pathproof routes    one command
            bin/demo --stop                           remove the lab
          """
              .formatted(nodes));
    }
  }
}
