package org.pathproof.config;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;

/** Finds listeners that would fight over a port. Those with the same purpose may share one. */
final class Listeners {
  private final Map<InetSocketAddress, String> purposes = new HashMap<>();

  InetSocketAddress claim(Setting setting, String fallback, String purpose) {
    return claim(setting, setting.or(fallback, Values::endpoint), purpose);
  }

  InetSocketAddress claim(Setting setting, InetSocketAddress endpoint, String purpose) {
    purposes.forEach(
        (other, otherPurpose) -> {
          boolean clash =
              other.equals(endpoint)
                  ? !otherPurpose.equals(purpose)
                  : other.getPort() == endpoint.getPort()
                      && (other.getAddress().isAnyLocalAddress()
                          || endpoint.getAddress().isAnyLocalAddress());
          if (clash) {
            throw setting.error(
                otherPurpose
                    + " already listens on "
                    + Values.format(other)
                    + "; choose another port");
          }
        });
    purposes.put(endpoint, purpose);
    return endpoint;
  }
}
