/** The running agent: one thread and one policy for each router, wired to the sockets. */
@NullMarked
package org.pathproof.agent.runtime;

import org.jspecify.annotations.NullMarked;
