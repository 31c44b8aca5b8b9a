package org.pathproof.bmp;

import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.RouteSink;

/**
 * A router that may connect.
 *
 * @param address where its connections come from
 * @param frrVersion null unless it runs FRR; used until an Initiation message describes the router
 */
public record BmpRouter(
    String name,
    IpAddress address,
    long asn,
    @Nullable String frrVersion,
    AddPathMode addPath,
    RouteSink sink) {}
