package org.pathproof.rtr;

/**
 * One connection.
 *
 * @param address the source address, without the port
 * @param version -1 until its first query
 * @param serial the last one sent in an End of Data, or -1
 */
public record RtrClient(String address, int version, long serial) {}
