package org.pathproof.linux;

import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;

/** A link's index and an address on it; without the address, the link itself. */
public record Hop(int link, @Nullable IpAddress gateway) {}
