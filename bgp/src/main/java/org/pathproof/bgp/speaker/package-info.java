/**
 * A BGP speaker (RFC 4271) for IPv4 and IPv6 unicast. It selects and forwards nothing: each session
 * sends the routes that it is given, and hands those that it receives to a listener. Everything
 * about one session happens on one event loop.
 *
 * <p>It never offers graceful restart, so that a router drops its routes the moment it dies.
 */
@NullMarked
package org.pathproof.bgp.speaker;

import org.jspecify.annotations.NullMarked;
