package org.pathproof.prober.egress;

import org.pathproof.linux.Link;
import org.pathproof.model.IpAddress;

/** The {@code rp_filter} mode in force on a link. */
record ReversePathFilter(Link link, int mode) {
  boolean isStrict() {
    return mode == 1;
  }

  boolean isLoose() {
    return mode > 1;
  }

  String strictProblem() {
    return "strict rp_filter on %s drops replies on paths that the router does not use; %s"
        .formatted(link, remedy());
  }

  String looseProblem(IpAddress validator) {
    return "loose rp_filter on %s drops replies from %s, to which this host has no route; %s"
        .formatted(link, validator, remedy());
  }

  private String remedy() {
    // In a sysctl's name, a slash stands for a dot within a part.
    return "set net.ipv4.conf.all.rp_filter and net.ipv4.conf.%s.rp_filter to 0"
        .formatted(link.toString().replace('.', '/'));
  }
}
