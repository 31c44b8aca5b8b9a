package org.pathproof.agent;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.traceback.RouterTable;

/** A router's table, as the generator sees it. */
final class TableView implements RouterTable {
  private static final long PATIENCE_MILLIS = 1_000;

  private final Router router;
  private final AtomicBoolean refreshing = new AtomicBoolean();
  private volatile Map<IpAddress, Long> sessions = Map.of();

  TableView(Router router) {
    this.router = router;
  }

  /** Has {@link #sessions} brought up to date, without waiting. */
  void refresh() {
    if (refreshing.compareAndSet(false, true)) {
      var unused =
          router
              .call(policy -> policy.reports().neighborAses())
              .thenAccept(ases -> sessions = ases)
              .whenComplete((done, fault) -> refreshing.set(false));
    }
  }

  @Override
  public List<RouterTable.Entry> paths(Prefix prefix) {
    return router
        .call(policy -> policy.reports().forwardingPaths(prefix))
        .exceptionally(refused -> List.of())
        .completeOnTimeout(List.of(), PATIENCE_MILLIS, TimeUnit.MILLISECONDS)
        .join()
        .stream()
        .filter(path -> path.nextHop() != null)
        .map(path -> new RouterTable.Entry(requireNonNull(path.nextHop()), path.asPath()))
        .toList();
  }

  @Override
  public Map<IpAddress, Long> sessions() {
    return sessions;
  }
}
