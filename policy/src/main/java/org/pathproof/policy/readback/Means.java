package org.pathproof.policy.readback;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;

/** The ways to reach a router. None waits, or calls back into the policy. */
public interface Means {
  Link link();

  /** Announces this route to the router, or (with null) withdraws it. */
  void announce(Prefix prefix, @Nullable PathAttributes route);

  /** Starts the {@code refresh} command. Its end must be reported exactly once. */
  void refresh(List<IpAddress> neighbors);
}
