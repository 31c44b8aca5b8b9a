/** What is counted and timed as it happens, for the metrics. */
@NullMarked
package org.pathproof.agent.meters;

import org.jspecify.annotations.NullMarked;
