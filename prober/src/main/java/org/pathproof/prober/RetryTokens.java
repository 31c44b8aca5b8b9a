package org.pathproof.prober;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.handler.codec.quic.QuicTokenHandler;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Arrays;
import javax.crypto.KeyGenerator;
import javax.crypto.Mac;

/**
 * Makes a QUIC client prove its address before it costs anything. Otherwise forged packets could
 * use up an honest prober's allowance, and so make good paths look broken. For one event loop.
 */
final class RetryTokens implements QuicTokenHandler {
  private static final int TAG_BYTES = 32;
  private static final int LONGEST_CONNECTION_ID = 20;
  private static final long PERIOD_NANOS = Duration.ofSeconds(30).toNanos();

  private final Mac mac;

  RetryTokens() {
    try {
      mac = Mac.getInstance("HmacSHA256");
      mac.init(KeyGenerator.getInstance("HmacSHA256").generateKey());
    } catch (GeneralSecurityException e) {
      throw new AssertionError("every JDK has HmacSHA256", e);
    }
  }

  private byte[] tag(InetSocketAddress client, byte[] connectionId, int periodsAgo) {
    mac.update(
        ByteBuffer.allocate(12)
            .putLong(System.nanoTime() / PERIOD_NANOS - periodsAgo)
            .putInt(client.getPort())
            .array());
    mac.update(client.getAddress().getAddress());
    return mac.doFinal(connectionId);
  }

  @Override
  public boolean writeToken(ByteBuf out, ByteBuf connectionId, InetSocketAddress client) {
    byte[] id = ByteBufUtil.getBytes(connectionId);
    out.writeBytes(tag(client, id, 0)).writeBytes(id);
    return true;
  }

  /** Returns where the connection id starts, or -1. */
  @Override
  public int validateToken(ByteBuf token, InetSocketAddress client) {
    byte[] bytes = ByteBufUtil.getBytes(token);
    if (bytes.length <= TAG_BYTES) {
      return -1;
    }
    byte[] id = Arrays.copyOfRange(bytes, TAG_BYTES, bytes.length);
    byte[] given = Arrays.copyOf(bytes, TAG_BYTES);
    return MessageDigest.isEqual(given, tag(client, id, 0))
            || MessageDigest.isEqual(given, tag(client, id, 1))
        ? TAG_BYTES
        : -1;
  }

  @Override
  public int maxTokenLength() {
    return TAG_BYTES + LONGEST_CONNECTION_ID;
  }
}
