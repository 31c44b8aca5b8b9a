package org.pathproof.bgp;

import java.nio.ByteBuffer;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;

/**
 * Writes the UPDATEs of one session, one at a time: begin, add prefixes while they fit, finish. For
 * one thread at a time.
 */
public final class UpdateEncoder {
  private static final byte[] NOTHING = {};
  private static final int LENGTH_FIELDS = 4;
  private static final int ATTRIBUTE_HEADER = 4;

  private final boolean fourByteAs;
  private final boolean internal;
  private final ByteBuffer prefixes = ByteBuffer.allocate(MessageHeader.LONGEST_MESSAGE);

  private boolean withdrawal;
  private byte[] attributes = NOTHING;

  /** What precedes the prefixes in the multiprotocol attribute. IPv4 does without one. */
  private byte[] lead = NOTHING;

  /** LOCAL_PREF is written only if the session is {@code internal}. */
  public UpdateEncoder(boolean fourByteAs, boolean internal) {
    this.fourByteAs = fourByteAs;
    this.internal = internal;
  }

  /** With no prefixes added, this is the family's End-of-RIB. */
  public void beginWithdrawal(Family family) {
    prefixes.clear();
    withdrawal = true;
    attributes = NOTHING;
    lead = family == Family.IPV4 ? NOTHING : lead(family, 0).array();
  }

  /** Attributes among the {@code others} that are not transitive are left out. */
  public void beginAnnouncement(Family family, PathAttributes path) throws UnencodableException {
    IpAddress nextHop = path.nextHop();
    if (nextHop == null || nextHop.isUnspecified() || nextHop.family() != family) {
      throw new UnencodableException(
          "its next hop is "
              + (nextHop == null ? "missing" : nextHop)
              + ", but must be an "
              + family
              + " host address");
    }
    prefixes.clear();
    withdrawal = false;
    attributes = AttributeEncoder.encode(path, fourByteAs, internal);
    lead =
        family == Family.IPV4
            ? NOTHING
            : lead(family, 2 + family.bytes())
                .put((byte) family.bytes())
                .put(nextHop.toBytes())
                .array();
  }

  /** False if the message has no room for it. */
  public boolean add(Prefix prefix) {
    int octets = (prefix.length() + 7) / 8;
    if (MessageHeader.LENGTH + bodyLength() + 1 + octets > MessageHeader.LONGEST_MESSAGE) {
      return false;
    }
    prefixes.put((byte) prefix.length());
    for (int i = 0; i < octets; i++) {
      prefixes.put((byte) ((i < 8 ? prefix.high() : prefix.low()) >>> (56 - 8 * (i % 8))));
    }
    return true;
  }

  /** Appends the message, which takes at most {@link MessageHeader#LONGEST_MESSAGE} bytes. */
  public void finish(ByteBuffer out) {
    int bodyLength = bodyLength();
    MessageHeader.write(out, MessageHeader.UPDATE, bodyLength);
    prefixes.flip();
    if (lead.length > 0) {
      // RFC 7606, section 5.1 puts the multiprotocol attribute first.
      AttributeType type = withdrawal ? AttributeType.MP_UNREACH_NLRI : AttributeType.MP_REACH_NLRI;
      out.putShort((short) 0).putShort((short) (bodyLength - LENGTH_FIELDS));
      out.put((byte) (type.flags | AttributeType.Flags.EXTENDED_LENGTH)).put((byte) type.code);
      out.putShort((short) (lead.length + prefixes.remaining()))
          .put(lead)
          .put(prefixes)
          .put(attributes);
    } else if (withdrawal) {
      out.putShort((short) prefixes.remaining()).put(prefixes).putShort((short) 0);
    } else {
      out.putShort((short) 0).putShort((short) attributes.length).put(attributes).put(prefixes);
    }
  }

  private int bodyLength() {
    return LENGTH_FIELDS
        + (lead.length > 0 ? ATTRIBUTE_HEADER + lead.length : 0)
        + attributes.length
        + prefixes.position();
  }

  private static ByteBuffer lead(Family family, int more) {
    return ByteBuffer.allocate(3 + more).putShort(Wire.afi(family)).put((byte) 1);
  }
}
