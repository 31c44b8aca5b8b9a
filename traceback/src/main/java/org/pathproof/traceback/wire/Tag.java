package org.pathproof.traceback.wire;

/** The elements' tags: to 0x0c the iTrace draft's, to 0x12 the paper's, from 0x80 our own. */
final class Tag {
  static final int BACK_LINK = 0x01;
  static final int TIMESTAMP = 0x08;
  static final int PROBABILITY = 0x0a;
  static final int ROUTER_ID = 0x0b;
  static final int HMAC = 0x0c;
  static final int SOURCE = 0x10;
  static final int DESTINATION = 0x11;
  static final int AS_PATH = 0x12;
  static final int VERSION = 0x80;
  static final int AS_PAIR = 0x81;
  static final int PREFIX_LENGTH = 0x82;
  static final int RELAY_AS = 0x83;

  private Tag() {}
}
