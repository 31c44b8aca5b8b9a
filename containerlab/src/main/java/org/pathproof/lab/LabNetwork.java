package org.pathproof.lab;

/** Routers and agents at work in a lab. */
public interface LabNetwork {
  Lab lab();

  /** What they have to say, for when something did not happen. */
  String diagnosis();
}
