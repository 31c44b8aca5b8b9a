/** Real RPKI data as other validators export it, in JSON or CSV, and the operator's SLURM file. */
@NullMarked
package org.pathproof.rpki.vrp;

import org.jspecify.annotations.NullMarked;
