/** What all that listen or dial with Netty share. */
@NullMarked
package org.pathproof.net;

import org.jspecify.annotations.NullMarked;
