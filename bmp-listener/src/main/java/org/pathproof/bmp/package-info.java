/**
 * Listens for BMP (RFC 7854, 8671 and 9069) and turns each router's messages into route events.
 * Router quirks end here. All the state of one router lives on one event loop.
 */
@NullMarked
package org.pathproof.bmp;

import org.jspecify.annotations.NullMarked;
