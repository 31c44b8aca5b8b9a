package org.pathproof.model;

/** What is believed of one path, and why. */
public record Verdict(State state, String reason) {}
