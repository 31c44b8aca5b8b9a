package org.pathproof.agent;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ObjLongConsumer;
import org.pathproof.bgp.speaker.SessionListener;
import org.pathproof.model.AgentClock;
import org.pathproof.model.Family;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.policy.steer.AgentSession;

/**
 * Hands the policy what a router that reports over BMP exports to the agent, one batch at a time.
 */
final class RankInput implements SessionListener {
  private final PolicyLoop loop;
  private List<ObjLongConsumer<AgentSession>> batch = new ArrayList<>();

  RankInput(PolicyLoop loop) {
    this.loop = loop;
  }

  @Override
  public void established(Set<Family> families, boolean addPath) {
    changeState((session, now) -> session.established(families, addPath, now));
  }

  @Override
  public void announced(List<Nlri> routes, PathAttributes attributes) {
    batch.add((session, now) -> session.exported(routes, attributes, now));
  }

  @Override
  public void withdrawn(List<Nlri> routes) {
    batch.add((session, now) -> session.exported(routes, null, now));
  }

  @Override
  public void endOfRib(Family family) {
    batch.add((session, now) -> session.endOfExport(family, now));
  }

  @Override
  public boolean flush(Runnable resume) {
    if (batch.isEmpty()) {
      return true;
    }
    List<ObjLongConsumer<AgentSession>> steps = batch;
    batch = new ArrayList<>();
    var unused =
        loop.submit(
                policy -> {
                  long now = AgentClock.now();
                  steps.forEach(step -> step.accept(policy.session(), now));
                })
            .whenComplete((done, failure) -> resume.run());
    return false;
  }

  @Override
  public void down(String reason) {
    changeState(AgentSession::down);
  }

  private void changeState(ObjLongConsumer<AgentSession> change) {
    batch.add(change);
    flush(() -> {});
    loop.execute(policy -> policy.steering().reviewAll());
  }
}
