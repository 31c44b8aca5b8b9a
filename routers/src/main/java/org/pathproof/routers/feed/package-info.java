/** Gets a feed to its router, and sees to it that the router acts on it. */
@NullMarked
package org.pathproof.routers.feed;

import org.jspecify.annotations.NullMarked;
