package org.pathproof.bgp;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;

/** Reads fields in network byte order. Callers check lengths first. */
public final class Wire {
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private Wire() {}

  public static int u8(byte[] bytes, int at) {
    return bytes[at] & 0xff;
  }

  public static int u16(byte[] bytes, int at) {
    return u8(bytes, at) << 8 | u8(bytes, at + 1);
  }

  public static int i32(byte[] bytes, int at) {
    return (int) INT.get(bytes, at);
  }

  public static long u32(byte[] bytes, int at) {
    return Integer.toUnsignedLong(i32(bytes, at));
  }

  public static long i64(byte[] bytes, int at) {
    return (long) LONG.get(bytes, at);
  }

  public static IpAddress ipv4(byte[] bytes, int at) {
    return IpAddress.ipv4(i32(bytes, at));
  }

  public static IpAddress ipv6(byte[] bytes, int at) {
    return IpAddress.ipv6(i64(bytes, at), i64(bytes, at + 8));
  }

  static short afi(Family family) {
    return (short) (family == Family.IPV4 ? 1 : 2);
  }

  /** The family named by the AFI at this place and a SAFI, or null if it is not one we handle. */
  public static @Nullable Family unicastFamily(byte[] bytes, int afiAt, int safiAt) {
    if (bytes[safiAt] != 1) {
      return null;
    }
    return switch (u16(bytes, afiAt)) {
      case 1 -> Family.IPV4;
      case 2 -> Family.IPV6;
      default -> null;
    };
  }
}
