package org.pathproof.bgp.speaker;

import java.util.List;
import org.pathproof.model.AsPath;
import org.pathproof.model.Bytes;
import org.pathproof.model.IpAddress;
import org.pathproof.model.LargeCommunity;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;

/** Routes to test with. */
final class Routes {
  static final Prefix V4 = Prefix.parse("203.0.113.0/24");
  static final Prefix V6 = Prefix.parse("2001:db8:1::/48");
  static final PathAttributes VIA_V4 = via("192.0.2.1", 1);
  static final PathAttributes VIA_V6 = via("2001:db8::1", 1);

  private Routes() {}

  static PathAttributes via(String nextHop, long med) {
    return new PathAttributes(
        0,
        AsPath.sequence(64500, 4_200_000_000L),
        IpAddress.parse(nextHop),
        med,
        300,
        List.of(64500 << 16 | 7),
        List.of(new LargeCommunity(64500, 1, 2)),
        Bytes.EMPTY);
  }

  /** The /28s of 10.0.0.0/8. */
  static Prefix numbered(int number) {
    return Prefix.of(IpAddress.ipv4(10 << 24 | number << 4), 28);
  }
}
