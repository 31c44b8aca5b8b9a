/** What the listeners for routers share. */
@NullMarked
package org.pathproof.net;

import org.jspecify.annotations.NullMarked;
