# Whatever the release lets one turn off.
api: {listen: "localhost:9323", tls: off}
probe: {enabled: false}
policy: {pending: pass, remember: off, damping: off, mass-failure: off, latency: off}
rpki: {max-age: off, serve: off}
learning: {accept-after: off}
journal: off
traceback: off
routers:
  - {name: edge, kind: frr, asn: 65004, address: "::1", rtr: off, bgp: off, refresh: off, pair: off, attestation: off}
