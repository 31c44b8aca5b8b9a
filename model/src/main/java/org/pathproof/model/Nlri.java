package org.pathproof.model;

/** A prefix with its add-path id, which is 0 where add-path is not in use. */
public record Nlri(Prefix prefix, int pathId) {}
