/** The program that operators run. It is the only module that knows all the others. */
@NullMarked
package org.pathproof.agent;

import org.jspecify.annotations.NullMarked;
