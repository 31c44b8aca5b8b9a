# Stricter than the defaults, and slow enough to watch.
state-dir: /var/lib/pathproof
probe:
  method: tls
  trust: pki/ca.pem
  timeout: 1500ms
  attempts: 3
  recheck: 1s
policy:
  pending: hold
  invalid: reject
routers:
  - name: edge
    kind: frr
    version: "8.4.4"
    asn: 65004
    address: 127.0.0.1
    bgp: {local: 127.0.0.3, remote: 192.0.2.101, steer: true}
    neighbors:
      - {address: 192.0.2.2, asn: 65003, preference: 200, role: provider}
      - {address: "2001:db8:0:1::2", asn: 65003, preference: 200, role: provider}
      - {address: 192.0.2.6, asn: 65001, role: provider}
      - {address: "2001:db8:0:2::2", asn: 65001, role: provider}
      - {address: 192.0.2.10, asn: 65006, role: customer}
      - {address: "2001:db8:0:3::2", asn: 65006, role: customer}
