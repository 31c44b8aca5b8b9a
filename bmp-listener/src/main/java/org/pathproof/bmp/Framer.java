package org.pathproof.bmp;

import io.netty.buffer.ByteBuf;
import org.pathproof.bgp.Wire;

/** Collects a connection's bytes and finds the messages in them, which are then read in place. */
final class Framer {
  private static final int HEADER = 6;
  private static final int VERSION = 3;
  private static final int DRAFT_VERSION = 4;

  private byte[] bytes = new byte[0];
  private int filled;
  private int start;
  private int end;

  void append(ByteBuf input) {
    int length = input.readableBytes();
    if (length > bytes.length - filled) {
      int unread = filled - end;
      byte[] target =
          2 * (unread + length) > bytes.length ? new byte[2 * (unread + length)] : bytes;
      System.arraycopy(bytes, end, target, 0, unread);
      bytes = target;
      filled = unread;
      end = 0;
    }
    input.readBytes(bytes, filled, length);
    filled += length;
  }

  /** Moves to the next message, if all of it has arrived. */
  boolean next() throws BmpException {
    if (unread() > 0) {
      checkVersion(Wire.u8(bytes, end));
    }
    if (unread() < HEADER) {
      return false;
    }
    long length = Wire.u32(bytes, end + 1);
    if (length < HEADER || length > Limits.MESSAGE_BYTES) {
      throw BmpException.badConnection(
          "a message claims %d bytes, but must have %d to %d"
              .formatted(length, HEADER, Limits.MESSAGE_BYTES));
    }
    if (length > unread()) {
      return false;
    }
    start = end;
    end += (int) length;
    return true;
  }

  private static void checkVersion(int version) throws BmpException {
    if (version == DRAFT_VERSION) {
      throw BmpException.badConnection(
          "BMP version 4 is a draft and is not supported; set the router to version 3");
    }
    if (version != VERSION) {
      throw BmpException.badConnection(
          "a message starts with version "
              + version
              + ", not 3; either this is not BMP, or an earlier message had a wrong length");
    }
  }

  int unread() {
    return filled - end;
  }

  byte[] bytes() {
    return bytes;
  }

  int type() {
    return Wire.u8(bytes, start + HEADER - 1);
  }

  int body() {
    return start + HEADER;
  }

  int end() {
    return end;
  }
}
