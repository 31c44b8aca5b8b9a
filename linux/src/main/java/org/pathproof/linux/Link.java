package org.pathproof.linux;

import java.io.IOException;
import org.pathproof.model.Text;

/** A network interface. Counting carrier changes reveals a flap that is already over. */
public record Link(int index, String name, int flags, int carrierChanges, boolean vxlan) {
  private static final int IFF_UP = 0x1;
  private static final int IFF_LOOPBACK = 0x8;
  private static final int IFF_POINTOPOINT = 0x10;
  private static final int IFF_RUNNING = 0x40;
  private static final int IFF_NOARP = 0x80;
  private static final int IFF_LOWER_UP = 0x10000;
  private static final int WORKING = IFF_UP | IFF_RUNNING | IFF_LOWER_UP;

  boolean isUp() {
    return (flags & WORKING) == WORKING;
  }

  public boolean isLoopback() {
    return (flags & IFF_LOOPBACK) != 0;
  }

  public boolean resolvesNeighbors() {
    return (flags & (IFF_POINTOPOINT | IFF_NOARP)) == 0;
  }

  public void requireUpSince(Link earlier) throws IOException {
    if (!isUp()) {
      throw new IOException("link " + this + " is down");
    }
    if (carrierChanges != earlier.carrierChanges) {
      throw new IOException("link " + this + " went down and came back");
    }
  }

  @Override
  public String toString() {
    return Text.printable(name);
  }
}
