package org.pathproof.routers.driver;

import java.net.InetSocketAddress;
import org.pathproof.config.ConfigException;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.Values;
import org.pathproof.model.IpAddress;

/** Where a router finds the agent. */
public final class Listening {
  private Listening() {}

  /** The address at which the router reaches one of the agent's listeners. */
  public static IpAddress agentAddress(InetSocketAddress listen, RouterConfig router) {
    IpAddress address = IpAddress.of(listen.getAddress());
    if (!address.isUnspecified()) {
      return address;
    }
    if (router.address().isLoopback()) {
      return router.address();
    }
    throw new ConfigException(
        "the agent listens on "
            + Values.format(listen)
            + ", which does not say where router '"
            + router.name()
            + "' should connect; listen on one address");
  }
}
