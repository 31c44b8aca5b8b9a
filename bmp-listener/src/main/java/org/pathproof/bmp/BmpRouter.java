package org.pathproof.bmp;

import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.RouteSink;
import org.pathproof.model.Trait;

/**
 * A router that may connect.
 *
 * @param address where its connections come from
 * @param traits by its description in an Initiation message, or before one (with null) by its
 *     settings
 */
public record BmpRouter(
    String name,
    IpAddress address,
    long asn,
    Function<@Nullable String, Set<Trait>> traits,
    AddPathMode addPath,
    RouteSink sink) {}
