/** All that is particular to FRR. */
@NullMarked
package org.pathproof.routers.frr;

import org.jspecify.annotations.NullMarked;
