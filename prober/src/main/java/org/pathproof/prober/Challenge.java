package org.pathproof.prober;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.security.SecureRandom;
import org.pathproof.model.ProbeResult;

/** Random bytes that a server must send back. */
final class Challenge {
  private final byte[] bytes = new byte[TlsProfile.ECHO_BYTES];
  private int echoed;

  Challenge(SecureRandom random) {
    random.nextBytes(bytes);
  }

  ByteBuf bytes() {
    return Unpooled.wrappedBuffer(bytes);
  }

  /** Takes a piece of the echo, and ends the probe if that settles it. */
  void hear(ByteBuf data, Probe probe, ProbeResult success) {
    while (data.isReadable()) {
      if (data.readByte() != bytes[echoed++]) {
        probe.end(ProbeResult.wrongIdentity("the echo differs from what was sent"));
        return;
      }
      if (echoed == bytes.length) {
        probe.end(success);
        return;
      }
    }
  }
}
