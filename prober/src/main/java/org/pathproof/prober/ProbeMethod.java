package org.pathproof.prober;

/** How a validator is asked. */
public enum ProbeMethod {
  /** An ICMP or ICMPv6 echo. Shows that something answers. */
  PING,
  /** A full TLS 1.3 handshake, then an echo where the server offers one. Shows who answers. */
  TLS,
  /** Like TLS, over UDP. */
  QUIC
}
