package org.pathproof.prober.egress;

import org.jspecify.annotations.Nullable;
import org.pathproof.linux.Link;
import org.pathproof.model.IpAddress;

/** Where an egress meets this host. Without a source, the kernel chooses one. */
record Attachment(Link link, @Nullable IpAddress source) {}
