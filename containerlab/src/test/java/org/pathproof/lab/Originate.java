package org.pathproof.lab;

import java.util.stream.Collectors;
import org.pathproof.model.IpAddress;
import org.pathproof.policy.verdict.ValidatorCommunities;

/** Announces further prefixes from a lab router that runs FRR. */
final class Originate {
  private Originate() {}

  /** Gives the router the validator's address, and announces the prefix with its communities. */
  static void flagged(Node router, String prefix, String validator) {
    String map = "VALIDATOR-" + validator.replace(':', '.');
    String communities =
        ValidatorCommunities.naming(IpAddress.parse(validator)).stream()
            .map(Object::toString)
            .collect(Collectors.joining(" "));
    router.run("ip address replace " + validator + " dev lo");
    Network.configure(
        router,
        "route-map " + map + " permit 10",
        "set large-community " + communities,
        "router bgp",
        "address-family " + Network.family(prefix),
        "network " + prefix + " route-map " + map);
  }
}
