/** Finds out how an FRR or a BIRD is set up, from the running router or from its files. */
@NullMarked
package org.pathproof.agent.survey;

import org.jspecify.annotations.NullMarked;
