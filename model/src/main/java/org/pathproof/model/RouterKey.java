package org.pathproof.model;

/** A BGPsec router key: its 20-byte identifier, and its DER SubjectPublicKeyInfo. */
public record RouterKey(long asn, Bytes ski, Bytes publicKey) {}
