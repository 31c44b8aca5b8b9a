package org.pathproof.agent;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.pathproof.bgp.mrt.DumpListener;
import org.pathproof.bgp.mrt.DumpReader;
import org.pathproof.model.RouteEvent;
import org.pathproof.policy.alerts.Replay;

/** Feeds dump files to a {@link Replay}, and counts what they hold. */
public final class Analysis {
  /** Hears how the reading goes. */
  public interface Observer {
    /** The text starts with the file's name. */
    void warning(String text);

    default void progress(Path file, long bytesRead, long fileBytes) {}
  }

  /** The routes in the checked files. Multicast updates are counted, but not checked. */
  public record Counts(long tableRoutes, long announcements, long withdrawals) {}

  private final Replay replay;
  private final Observer observer;
  private long tableRoutes;
  private long announcements;
  private long withdrawals;

  public Analysis(Replay replay, Observer observer) {
    this.replay = replay;
    this.observer = observer;
  }

  /** Believes everything in these files. With none, the model's own first period applies. */
  public void learn(List<Path> baseline) throws IOException {
    if (baseline.isEmpty()) {
      return;
    }
    replay.beginBaseline();
    for (Path file : baseline) {
      read(file, false);
    }
    replay.endBaseline();
  }

  public void check(Path file) throws IOException {
    read(file, true);
  }

  private void read(Path file, boolean counted) throws IOException {
    replay.beginFile();
    DumpReader.read(
        file,
        new DumpListener() {
          @Override
          public void event(long epochMillis, boolean fromTable, RouteEvent event) {
            if (counted) {
              count(fromTable, event);
            }
            replay.apply(event, epochMillis);
          }

          @Override
          public void multicast(RouteEvent event) {
            if (counted) {
              count(false, event);
            }
          }

          @Override
          public void warning(String text) {
            observer.warning(file + ": " + text);
          }

          @Override
          public void progress(long bytesRead, long fileBytes) {
            observer.progress(file, bytesRead, fileBytes);
          }
        });
  }

  private void count(boolean fromTable, RouteEvent event) {
    if (event instanceof RouteEvent.Withdraw withdraw) {
      withdrawals += withdraw.routes().size();
    } else if (event instanceof RouteEvent.Announce announce && fromTable) {
      tableRoutes += announce.routes().size();
    } else if (event instanceof RouteEvent.Announce announce) {
      announcements += announce.routes().size();
    }
  }

  public Counts counts() {
    return new Counts(tableRoutes, announcements, withdrawals);
  }
}
