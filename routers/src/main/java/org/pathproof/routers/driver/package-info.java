/**
 * What the agent asks of the driver for a kind of router, and what drivers share. A driver is one
 * package beside this one, named in {@code Drivers}.
 */
@NullMarked
package org.pathproof.routers.driver;

import org.jspecify.annotations.NullMarked;
