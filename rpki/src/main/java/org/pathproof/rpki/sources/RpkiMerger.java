package org.pathproof.rpki.sources;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Rpv;
import org.pathproof.model.VrpChange;
import org.pathproof.model.VrpSet;
import org.pathproof.rpki.rp.Validation;
import org.pathproof.rpki.vrp.Slurm;
import org.pathproof.rpki.vrp.Watched;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Picks the source to use, applies SLURM, and says when the result changes. One thread drives it.
 */
final class RpkiMerger {
  private static final Logger LOG = LoggerFactory.getLogger(RpkiMerger.class);

  private static final int TREE_PROBLEMS_SHOWN = 20;

  private final List<VrpSource> sources;
  private final @Nullable Watched<Slurm> slurmFile;
  private final Consumer<RpkiView> listener;
  private final @Nullable TreeSource trees;
  private int chosen = -1;
  private @Nullable Slurm slurm;
  private @Nullable Instant slurmReadAt;
  private @Nullable Validation mergedTree;
  private Set<Rpv> rpvs = Set.of();
  private @Nullable RpkiData merged;
  private @Nullable RpkiData view;
  private volatile RpkiStatus status =
      new RpkiStatus(false, 0, 0, 0, 0, null, null, List.of(), List.of());

  RpkiMerger(
      List<VrpSource> sources,
      @Nullable Watched<Slurm> slurmFile,
      @Nullable TreeSource trees,
      Consumer<RpkiView> listener) {
    this.trees = trees;
    this.sources = sources;
    this.slurmFile = slurmFile;
    this.listener = listener;
  }

  RpkiStatus status() {
    return status;
  }

  @SuppressWarnings(
      "ReferenceEquality") // Sources hand out the same instance while nothing changes.
  void update(Instant now) {
    List<String> problems = new ArrayList<>();
    boolean changed = readSlurm(problems);
    List<VrpSource.Reading> readings = sources.stream().map(source -> source.read(now)).toList();
    chosen = choose(readings);
    RpkiData data = chosen >= 0 ? requireNonNull(readings.get(chosen).data()) : RpkiData.EMPTY;
    boolean hasSource = chosen >= 0 || sources.isEmpty();
    Validation tree = trees == null ? null : trees.read(now);
    boolean complete =
        hasSource && (slurmFile == null || slurm != null) && (trees == null || tree != null);
    if (view != null ? (changed || data != merged || tree != mergedTree) : complete) {
      merged = data;
      mergedTree = tree;
      RpkiData all = tree == null ? data : data.union(tree.data());
      publish(slurm == null ? all : slurm.applyTo(all), tree == null ? Set.of() : tree.rpvs());
    }
    if (tree != null && trees != null && trees.isFetchingFirst()) {
      problems.add("RPKI: the repositories are slow to answer, so the cached copy is used for now");
    }
    if (tree != null) {
      tree.problems().stream()
          .limit(TREE_PROBLEMS_SHOWN)
          .forEach(problem -> problems.add("RPKI: " + problem));
      if (tree.problems().size() > TREE_PROBLEMS_SHOWN) {
        problems.add("RPKI: there are more such problems; 'pathproof rpv verify' lists them");
      }
    }
    if (!hasSource && readings.stream().noneMatch(VrpSource.Reading::isUntried)) {
      problems.add(
          view == null
              ? "no VRP source has usable data yet, so no origin feed is served: without the real"
                  + " VRPs it would let RPKI-invalid routes pass"
              : "no VRP source has usable data any more, so routes are 'not found'");
    }
    if (view == null && tree != null && !tree.rpvs().isEmpty()) {
      problems.add(
          "the valid RPVs ("
              + tree.rpvs().size()
              + ") are not applied yet: they wait for "
              + (hasSource ? "the SLURM file" : "a VRP source")
              + ", like the origin feed");
    }
    report(readings, problems);
  }

  /** The first that is well; failing that, the one in use, or else the one with the newest data. */
  private int choose(List<VrpSource.Reading> readings) {
    int fallback = -1;
    for (int i = 0; i < readings.size(); i++) {
      VrpSource.Reading reading = readings.get(i);
      if (reading.isUntried() && view == null) {
        return -1;
      }
      if (reading.data() != null && reading.problem() == null) {
        return i;
      }
      if (reading.data() != null && (fallback < 0 || isNewer(reading, readings.get(fallback)))) {
        fallback = i;
      }
    }
    return chosen >= 0 && readings.get(chosen).data() != null ? chosen : fallback;
  }

  private static boolean isNewer(VrpSource.Reading one, VrpSource.Reading other) {
    return requireNonNull(one.confirmedAt()).isAfter(requireNonNull(other.confirmedAt()));
  }

  private boolean readSlurm(List<String> problems) {
    try {
      Slurm fresh = slurmFile == null ? null : slurmFile.readIfChanged();
      if (fresh != null) {
        slurm = fresh;
        slurmReadAt = Instant.now();
      }
      return fresh != null;
    } catch (IOException e) {
      problems.add(
          "SLURM file "
              + slurmFile
              + ": "
              + e.getMessage()
              + (slurm == null
                  ? "; no origin feed is served until it is mended"
                  : "; its last good content is kept"));
      return false;
    }
  }

  private void publish(RpkiData data, Set<Rpv> newRpvs) {
    VrpChange change = VrpChange.between(view == null ? VrpSet.EMPTY : view.vrps(), data.vrps());
    if (view == null
        || !newRpvs.equals(rpvs)
        || change.records().size() > 0
        || !data.aspas().equals(view.aspas())
        || !data.routerKeys().equals(view.routerKeys())) {
      if (!sources.isEmpty() || slurm != null || trees != null) {
        LOG.info(
            "RPKI: VRPs {} ({} changed), ASPAs {}, router keys {}, RPVs {}",
            data.vrps().size(),
            change.records().size(),
            data.aspas().size(),
            data.routerKeys().size(),
            newRpvs.size());
      }
      listener.accept(new RpkiView(data, change, newRpvs));
      rpvs = newRpvs;
      view = data;
    }
  }

  private void report(List<VrpSource.Reading> readings, List<String> problems) {
    List<RpkiStatus.Source> states = new ArrayList<>();
    for (int i = 0; i < readings.size(); i++) {
      VrpSource.Reading reading = readings.get(i);
      RpkiData data = reading.data();
      states.add(
          new RpkiStatus.Source(
              sources.get(i).name(),
              i == chosen,
              data == null ? 0 : data.vrps().size(),
              reading.confirmedAt(),
              reading.problem()));
      if (reading.problem() != null) {
        problems.add("VRP source " + sources.get(i).name() + ": " + reading.problem());
      }
      String caveat = sources.get(i).caveat();
      if (caveat != null) {
        problems.add("VRP source " + sources.get(i).name() + ": " + caveat);
      }
    }
    problems.stream().filter(problem -> !status.problems().contains(problem)).forEach(LOG::warn);
    RpkiData data = view == null ? RpkiData.EMPTY : view;
    status =
        new RpkiStatus(
            view != null,
            data.vrps().size(),
            data.aspas().size(),
            data.routerKeys().size(),
            rpvs.size(),
            trees == null ? null : trees.validatedAt(),
            slurmReadAt,
            states,
            problems);
  }
}
