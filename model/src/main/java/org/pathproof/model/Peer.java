package org.pathproof.model;

import org.jspecify.annotations.Nullable;

/**
 * A neighbour of a router, or one of its Loc-RIB instances (with the address 0.0.0.0). VRFs share
 * addresses, so all three parts are the key.
 */
public record Peer(Type type, long distinguisher, IpAddress address) {
  /** The BMP peer types. */
  public enum Type {
    GLOBAL,
    RD_INSTANCE,
    LOCAL_INSTANCE,
    LOC_RIB
  }

  public static Peer global(IpAddress address) {
    return new Peer(Type.GLOBAL, 0, address);
  }

  /** False for a peer in a VRF. */
  public boolean inDefaultInstance() {
    return type == Type.GLOBAL || distinguisher == 0;
  }

  /** The distinguisher as {@code type:admin:number}, or {@code 0}. */
  public String distinguisherText() {
    long kind = distinguisher >>> 48;
    if (distinguisher == 0) {
      return "0";
    }
    if (kind == 0) {
      return "0:" + (distinguisher >>> 32 & 0xffff) + ":" + (distinguisher & 0xffffffffL);
    }
    int admin = (int) (distinguisher >>> 16);
    return kind
        + ":"
        + (kind == 1 ? IpAddress.ipv4(admin) : Integer.toUnsignedString(admin))
        + ":"
        + (distinguisher & 0xffff);
  }

  // These two run for every route, and the generated ones are slow until they are fully compiled.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Peer that
        && type == that.type
        && distinguisher == that.distinguisher
        && address.equals(that.address);
  }

  @Override
  public int hashCode() {
    return 31 * address.hashCode() + Long.hashCode(distinguisher);
  }

  @Override
  public String toString() {
    return inDefaultInstance() ? address.toString() : address + " in " + distinguisherText();
  }
}
