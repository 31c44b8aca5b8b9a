package org.pathproof.traceback;

import java.time.Instant;
import org.pathproof.traceback.linux.Capture;
import org.pathproof.traceback.linux.KernelException;
import org.pathproof.traceback.wire.Fate;
import org.pathproof.traceback.wire.IpPacket;
import org.pathproof.traceback.wire.MalformedException;

/** What one role does with each packet that the kernel copies to it. */
interface Handler extends AutoCloseable {
  Fate handle(IpPacket packet, Capture capture, Instant now)
      throws MalformedException, KernelException;

  @Override
  default void close() {}
}
