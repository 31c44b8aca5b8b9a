/** {@code bin/bench}: measures the packaged agent through real sockets, in sealed namespaces. */
@NullMarked
package org.pathproof.bench;

import org.jspecify.annotations.NullMarked;
