package org.pathproof.prober.egress;

import org.jspecify.annotations.Nullable;
import org.pathproof.linux.Hop;
import org.pathproof.linux.Link;
import org.pathproof.model.Egress;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;

/**
 * An egress as installed in the kernel, for one family. It is never mended. When anything about it
 * changes it gets a fault, which voids the probes that use it, and the next probe installs a new
 * one under another mark.
 */
public final class InstalledEgress {
  private final Egress egress;
  private final Family family;
  private final int mark;
  private final Attachment attachment;
  private int users;
  private long idleSince = System.nanoTime();
  private @Nullable String fault;

  InstalledEgress(Egress egress, Family family, int mark, Attachment attachment) {
    this.egress = egress;
    this.family = family;
    this.mark = mark;
    this.attachment = attachment;
  }

  /** The {@code SO_MARK} that takes a packet this way. */
  public int mark() {
    return mark;
  }

  /** Null leaves the choice to the kernel. */
  public @Nullable IpAddress source() {
    return attachment.source();
  }

  /** Why it stopped working, if it has. */
  public @Nullable String fault() {
    return fault;
  }

  Egress wanted() {
    return egress;
  }

  IpAddress nextHop() {
    return egress.nextHop();
  }

  boolean relayed() {
    return egress.relayed();
  }

  Family family() {
    return family;
  }

  Hop hop() {
    return new Hop(link().index(), egress.nextHop());
  }

  EgressTable table() {
    return new EgressTable(family, mark);
  }

  Link link() {
    return attachment.link();
  }

  void fail(String reason) {
    fault = reason;
  }

  void addUser() {
    users++;
  }

  void removeUser() {
    if (--users == 0) {
      idleSince = System.nanoTime();
    }
  }

  boolean isIdle() {
    return users == 0;
  }

  long idleNanos(long now) {
    return now - idleSince;
  }
}
