package org.pathproof.attestation;

import java.util.List;
import org.pathproof.model.Prefix;

/** All claims for one prefix. They replace the earlier ones, so none takes those back. */
public record Entry(Prefix prefix, List<PathClaim> claims) {}
