package org.pathproof.cli;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.locations.LocationFiles;
import org.pathproof.config.Config;
import org.pathproof.config.ConfigException;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Text;
import org.pathproof.rpki.rp.RelyingPartySettings;
import org.pathproof.rpki.sources.RpkiSettings;
import org.pathproof.rpki.vrp.Slurm;
import org.pathproof.rpki.vrp.VrpExport;

/**
 * Reads the data files that a configuration names, ahead of an agent. A bad one is a {@link
 * ConfigException}.
 */
final class DataFiles {
  private final List<String> summary = new ArrayList<>();

  /** For each VRP file that is missing or too old, why. */
  private final List<String> unusableVrps = new ArrayList<>();

  private final int vrpSources;

  DataFiles(Config config) {
    vrpSources = config.rpki().vrps().size();
    summary.addAll(checkRpkiFiles(config.rpki()));
    summary.addAll(checkLocations(config.checks().locations()));
  }

  /** A line for each file. */
  List<String> summary() {
    return List.copyOf(summary);
  }

  /** Fails if it is certain that an agent would have to wait for its VRPs. */
  void requireVrps() {
    if (vrpSources > 0 && unusableVrps.size() == vrpSources) {
      throw new ConfigException(
          "no VRP source is usable, so the feeds would stop: " + String.join("; ", unusableVrps));
    }
  }

  private List<String> checkRpkiFiles(RpkiSettings rpki) {
    List<String> lines = new ArrayList<>();
    for (URI source : rpki.vrps()) {
      Path file = source.getScheme().equals("file") ? Path.of(source) : null;
      if (file != null && Files.exists(file)) {
        VrpExport export = FileArguments.read(file, VrpExport::read);
        RpkiData data = export.validAt(Instant.MIN);
        String tooOld =
            tooOld(export.builtAt() != null ? export.builtAt() : modifiedAt(file), rpki.maxAge());
        if (!tooOld.isEmpty()) {
          unusableVrps.add(file + " is older than rpki.max-age");
        }
        lines.add(
            file
                + ": "
                + Words.count(data.vrps().size(), "VRP")
                + ", "
                + Words.count(data.aspas().size(), "ASPA")
                + ", "
                + Words.count(data.routerKeys().size(), "router key")
                + tooOld);
      } else if (file != null) {
        unusableVrps.add(file + " does not exist");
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

  private static Instant modifiedAt(Path file) {
    return Instant.ofEpochSecond(file.toFile().lastModified() / 1000);
  }

  private static String tooOld(Instant builtAt, @Nullable Duration maxAge) {
    return maxAge != null && builtAt.plus(maxAge).isBefore(Instant.now())
        ? "; built at "
            + builtAt
            + ", which is older than rpki.max-age, so the agent will not use it"
        : "";
  }
}
