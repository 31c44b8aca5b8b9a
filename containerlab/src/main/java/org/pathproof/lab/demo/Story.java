package org.pathproof.lab.demo;

import org.pathproof.lab.LabNetwork;

/** One scenario of the demo. It makes its lab, which the demo removes or keeps. */
interface Story {
  LabNetwork network();

  /** Throws a {@link LabException} if a step does not happen. */
  void tell();
}
