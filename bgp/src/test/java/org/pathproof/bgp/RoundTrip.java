package org.pathproof.bgp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import org.pathproof.model.AsPath;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;

/** Whatever the encoder agrees to send, a strict receiver must read as the same route. */
public final class RoundTrip {
  private RoundTrip() {}

  public static void check(RouteEvent.Announce announce) throws BgpException {
    check(announce.routes().get(0).prefix(), announce.attributes());
  }

  static void check(Prefix prefix, PathAttributes given) throws BgpException {
    PathAttributes wide = sent(prefix, given, true);
    // A set that overfills a segment, as only text can give, is rightly sent as two.
    if (wide == null || given.asPath().segments().stream().anyMatch(RoundTrip::isOverfullSet)) {
      return;
    }
    assertEquals(
        new PathAttributes(
            given.origin(),
            given.asPath(),
            given.nextHop(),
            given.med(),
            given.localPref() == PathAttributes.ABSENT ? 100 : given.localPref(),
            given.communities(),
            given.largeCommunities().stream().distinct().toList(),
            // The encoder sorts these, and drops those that are not transitive.
            wide.others()),
        wide);
    assertEquals(wide, sent(prefix, wide, true));
    PathAttributes narrow = sent(prefix, wide, false);
    // AS4_PATH cannot carry confederation segments.
    if (narrow != null && wide.asPath().segments().stream().noneMatch(AsPaths::isConfederation)) {
      assertEquals(wide, narrow);
    }
  }

  private static boolean isOverfullSet(AsPath.Segment segment) {
    return (segment.type() == AsPath.SET || segment.type() == AsPath.CONFED_SET)
        && segment.asns().size() > 255;
  }

  /** Null if the encoder refuses the route. */
  private static PathAttributes sent(Prefix prefix, PathAttributes attributes, boolean fourByteAs)
      throws BgpException {
    UpdateEncoder encoder = new UpdateEncoder(fourByteAs, true);
    try {
      encoder.beginAnnouncement(prefix.family(), attributes);
    } catch (UnencodableException e) {
      return null;
    }
    if (!encoder.add(prefix)) {
      return null;
    }
    ByteBuffer out = ByteBuffer.allocate(MessageHeader.LONGEST_MESSAGE);
    encoder.finish(out);
    Update update =
        UpdateDecoder.forSession()
            .decode(out.array(), 0, out.position(), UpdateFormat.of(fourByteAs, Set.of()));
    assertNull(update.fault());
    Update.Announcement announced = update.announced().get(0);
    assertEquals(List.of(prefix), announced.routes().stream().map(Nlri::prefix).toList());
    return announced.attributes();
  }
}
