/** All that is particular to BIRD 2 and 3. */
@NullMarked
package org.pathproof.routers.bird;

import org.jspecify.annotations.NullMarked;
