package org.pathproof.lab.demo;

import org.pathproof.lab.Lab;

/** One scenario of the demo. It makes its lab, which the demo removes or keeps. */
interface Story {
  Lab lab();

  /** Throws a {@link LabException} if a step does not happen. */
  void tell();

  String diagnosis();
}
