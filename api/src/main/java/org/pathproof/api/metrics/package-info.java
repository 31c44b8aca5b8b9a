/** What the agent measures of itself, for Prometheus and for the page's charts. */
@NullMarked
package org.pathproof.api.metrics;

import org.jspecify.annotations.NullMarked;
