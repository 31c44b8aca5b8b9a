package org.pathproof.bench;

import java.util.List;
import java.util.stream.IntStream;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.policy.verdict.ValidatorCommunities;

/**
 * A table of the size of the paper's, made up within 10.0.0.0/8. The flagged prefixes are spread
 * evenly through it, and every 12 prefixes share an origin AS.
 */
record PaperTable(int routes, int flagged) {
  static final int MOST_ROUTES = 1 << 20;

  Prefix prefix(int index) {
    return Prefix.of(IpAddress.ipv4(10 << 24 | index << 4), 28);
  }

  static IpAddress validator(Prefix prefix) {
    return IpAddress.ipv4(prefix.address().ipv4Bits() + 1);
  }

  private boolean isFlagged(int index) {
    return (index + 1L) * flagged / routes > (long) index * flagged / routes;
  }

  List<Prefix> flaggedPrefixes() {
    return IntStream.range(0, routes).filter(this::isFlagged).mapToObj(this::prefix).toList();
  }

  PathAttributes attributes(int index, long neighborAs, IpAddress nextHop) {
    PathAttributes plain =
        PathAttributes.of(
            AsPath.sequence(neighborAs, 3_000 + index / 1_200, 100_000 + index / 12), nextHop);
    return isFlagged(index)
        ? plain.withLargeCommunities(ValidatorCommunities.naming(validator(prefix(index))))
        : plain;
  }
}
