/** {@code bin/demo}: the lab's story, told with the routers' and the agent's own output. */
@NullMarked
package org.pathproof.lab.demo;

import org.jspecify.annotations.NullMarked;
