# The neighbour that attests its routes to edge, and sends it traceback messages.
probe: {enabled: false}
rpki: {vrps: [vrps.json], max-age: off}
traceback: {generator: {one-in: 1, key-file: traceback.key}}
routers:
  - name: upstream1
    kind: frr
    asn: 65003
    address: 127.0.0.1
    rtr: off
    attestation:
      key: keys/as.key
      grace: 5s
      exports: [{to: [65004], bgp: {local: 127.0.0.4, remote: 192.0.2.2}}]
    neighbors:
      - {address: 192.0.2.1, asn: 65004}
      - {address: 192.0.2.14, asn: 65005}
      - {address: "2001:db8:0:1::1", asn: 65004}
      - {address: "2001:db8:0:4::2", asn: 65005}
