package org.pathproof.model;

/** Folds words into 64 bits, alike in every run. It tells accidents apart, not attacks. */
public final class Digest {
  private Digest() {}

  public static long of(long soFar, long word) {
    long bits = (Long.rotateLeft(soFar, 23) + word) * 0x9e3779b97f4a7c15L;
    bits = (bits ^ bits >>> 32) * 0xbf58476d1ce4e5b9L;
    return bits ^ bits >>> 29;
  }
}
