package org.pathproof.model;

/** A validation server, and the egress through which to reach it. */
public record ProbeTarget(Egress egress, IpAddress validator) {}
