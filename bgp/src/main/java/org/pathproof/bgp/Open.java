package org.pathproof.bgp;

import java.util.Set;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;

/**
 * An OPEN message.
 *
 * @param asn from the 4-byte AS capability where there is one
 * @param families the unicast families on offer; IPv4 if no multiprotocol capability is present
 * @param sendsPathIds the families for which this speaker offers to send add-path ids
 * @param receivesPathIds the families for which it offers to receive them
 */
public record Open(
    long asn,
    int holdSeconds,
    IpAddress identifier,
    boolean fourByteAs,
    Set<Family> families,
    Set<Family> sendsPathIds,
    Set<Family> receivesPathIds) {
  public Open {
    families = Set.copyOf(families);
    sendsPathIds = Set.copyOf(sendsPathIds);
    receivesPathIds = Set.copyOf(receivesPathIds);
  }
}
