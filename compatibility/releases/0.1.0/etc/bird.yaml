# The lab's edge on BIRD.
probe: {method: ping, timeout: 500ms, recheck: 1s}
policy: {pending: hold, invalid: reject, damping: off, latency: {margin: 10s}}
routers:
  - name: edge
    kind: bird
    version: "3.1.8"
    asn: 65004
    address: 127.0.0.1
    bgp: {local: 127.0.0.3, remote: 192.0.2.101}
    neighbors:
      - {address: 192.0.2.2, asn: 65003, preference: 200}
      - {address: "2001:db8:0:1::2", asn: 65003, preference: 200}
      - {address: 192.0.2.6, asn: 65001}
      - {address: "2001:db8:0:2::2", asn: 65001}
      - {address: 192.0.2.10, asn: 65006}
      - {address: "2001:db8:0:3::2", asn: 65006}
