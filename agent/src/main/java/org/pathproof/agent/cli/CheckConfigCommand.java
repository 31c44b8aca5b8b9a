package org.pathproof.agent.cli;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.config.Config;
import org.pathproof.agent.config.ConfigException;
import org.pathproof.agent.config.RpkiConfig;
import org.pathproof.agent.config.Values;
import org.pathproof.agent.locations.LocationFiles;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Text;
import org.pathproof.rpki.rp.RelyingPartySettings;
import org.pathproof.rpki.vrp.Slurm;
import org.pathproof.rpki.vrp.VrpExport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "check-config",
    description = "Check a configuration file and the files that it names.")
final class CheckConfigCommand implements Runnable {
  @Spec CommandSpec spec;
  @Mixin ConfigOption configuration;

  @Override
  public void run() {
    Config config = configuration.load();
    List<String> files = checkRpkiFiles(config.rpki());
    files.addAll(checkLocations(config.checks().locations()));
    spec.commandLine()
        .getOut()
        .printf(
            "%s is good: %s, %s; probes: %s; pending: %s; invalid: %s%n",
            configuration.file,
            Words.count(config.routers().size(), "router"),
            Words.count(config.targets().size(), "target"),
            config.probe().enabled() ? Values.label(config.probe().settings().method()) : "off",
            Values.label(config.policy().pending()),
            Values.label(config.policy().invalid()));
    files.forEach(spec.commandLine().getOut()::println);
  }

  private static List<String> checkRpkiFiles(RpkiConfig rpki) {
    List<String> lines = new ArrayList<>();
    for (URI source : rpki.vrps()) {
      Path file = source.getScheme().equals("file") ? Path.of(source) : null;
      if (file != null && Files.exists(file)) {
        VrpExport export = FileArguments.read(file, VrpExport::read);
        RpkiData data = export.validAt(Instant.MIN);
        lines.add(
            file
                + ": "
                + Words.count(data.vrps().size(), "VRP")
                + ", "
                + Words.count(data.aspas().size(), "ASPA")
                + ", "
                + Words.count(data.routerKeys().size(), "router key")
                + tooOld(export.builtAt(), rpki.maxAge()));
      } else if (file != null) {
        lines.add(file + ": not there yet; the agent will wait for it");
      }
    }
    if (rpki.slurm() != null) {
      Slurm slurm = FileArguments.read(rpki.slurm(), Slurm::read);
      lines.add(
          rpki.slurm()
              + ": "
              + Words.count(slurm.filters(), "filter")
              + ", "
              + Words.count(slurm.assertions(), "assertion"));
    }
    RelyingPartySettings trees = rpki.trees();
    if (trees != null) {
      trees
          .tals()
          .keySet()
          .forEach(
              tal ->
                  lines.add(
                      tal
                          + ": a trust anchor locator; 'pathproof rpv verify' checks its"
                          + " repository"));
      Path repository = trees.localRepository();
      if (repository != null && !Files.isDirectory(repository)) {
        lines.add(repository + ": no such folder yet, so the trust anchors yield nothing");
      }
    }
    return lines;
  }

  private static List<String> checkLocations(List<Path> files) {
    List<String> lines = new ArrayList<>();
    try {
      int placed = LocationFiles.read(files, warning -> lines.add(Text.printable(warning))).size();
      if (!files.isEmpty()) {
        lines.add("checks.locations: the files place " + placed + (placed == 1 ? " AS" : " ASes"));
      }
      return lines;
    } catch (IOException e) {
      throw new ConfigException(String.valueOf(e.getMessage()));
    }
  }

  private static String tooOld(@Nullable Instant builtAt, @Nullable Duration maxAge) {
    return builtAt != null && maxAge != null && builtAt.plus(maxAge).isBefore(Instant.now())
        ? "; built at "
            + builtAt
            + ", which is older than rpki.max-age, so the agent will not use it"
        : "";
  }
}
