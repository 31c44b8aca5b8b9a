package org.pathproof.prober;

import java.util.function.Consumer;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;

/** A probe as it was asked for. */
record Request(ProbeTarget target, Consumer<ProbeResult> done) {}
