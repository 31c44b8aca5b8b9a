# The lab's edge on FRR, with every part at work.
probe: {method: ping, timeout: 500ms, recheck: 1h}
policy: {pending: hold, invalid: reject, damping: off}
targets: [{prefix: 100.64.1.0/24, address: 100.64.1.1}]
rpki:
  vrps: [vrps.json, spare.csv]
  max-age: off
  slurm: slurm.json
  tals: [keys/ca/ta.tal]
  repository: keys/public/rsync
checks: {origin: enforce}
learning: {baseline: [baseline.txt]}
alerts: {webhook: "http://127.0.0.1:8099/hook", grade: medium, gather: 0s, close-after: 1s}
traceback:
  generator: on
  relay: {peers: [{asn: 65003, key-file: traceback.key}]}
  collector:
    prefixes: [198.18.0.0/24, 198.51.100.0/24]
    participants: [{asn: 65003, key-file: traceback.key}, {asn: 65001, key-file: traceback.key}]
routers:
  - name: edge
    kind: frr
    version: "10.3"
    asn: 65004
    address: 127.0.0.1
    bgp: {local: 127.0.0.3, remote: 192.0.2.101, steer: true}
    refresh: [vtysh, -c, "clear bgp {neighbor} soft in"]
    attestation:
      key: keys/as.key
      grace: 5s
      exports: [{to: [65006], bgp: {local: 127.0.0.4, remote: 192.0.2.101}}]
      fetch: [{asn: 65003, from: "192.0.2.2:9324", key: keys/as.pub, neighbors: [192.0.2.2]}]
    neighbors:
      - {address: 192.0.2.2, asn: 65003, preference: 200, role: provider}
      - {address: "2001:db8:0:1::2", asn: 65003, preference: 200, role: provider}
      - {address: 192.0.2.6, asn: 65001, role: provider}
      - {address: "2001:db8:0:2::2", asn: 65001, role: provider}
      - {address: 192.0.2.10, asn: 65006, role: customer}
      - {address: "2001:db8:0:3::2", asn: 65006, role: customer}
