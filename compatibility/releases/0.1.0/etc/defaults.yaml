# As few keys as will do, so that the routers' configurations show the defaults.
routers:
  - {name: frr, kind: frr, asn: 65004, address: 127.0.0.1, neighbors: [{address: 192.0.2.2}]}
  - {name: frr-watched, kind: frr, version: "9.1", asn: 65004, address: 127.0.0.2, rtr: off}
  - {name: bird, kind: bird, asn: 65004, address: 127.0.0.5, bgp: {local: 127.0.0.3}, neighbors: [{address: 192.0.2.2}]}
  - {name: bird-watched, kind: bird, version: "3.1.8", asn: 65004, address: 127.0.0.6, rtr: off}
