package org.pathproof.traceback;

import java.time.Instant;
import org.pathproof.linux.Capture;
import org.pathproof.linux.ErrnoException;
import org.pathproof.traceback.wire.Fate;
import org.pathproof.traceback.wire.IpPacket;
import org.pathproof.traceback.wire.MalformedException;

/** What one role does with each packet that the kernel copies to it. */
interface Handler extends AutoCloseable {
  Fate handle(IpPacket packet, Capture capture, Instant now)
      throws MalformedException, ErrnoException;

  @Override
  default void close() {}
}
