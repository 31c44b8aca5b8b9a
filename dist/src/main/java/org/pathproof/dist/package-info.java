/** Generates the parts of the packages that come from the model of the command line. */
@NullMarked
package org.pathproof.dist;

import org.jspecify.annotations.NullMarked;
