# Probes are quick, and the tests break paths more often than damping allows.
state-dir: /var/lib/pathproof
probe: {timeout: 300ms, attempts: 3, recheck: 500ms}
policy: {damping: off}
routers:
  - name: edge
    kind: frr
    version: "8.4.4"
    asn: 65004
    address: 127.0.0.1
    rtr: off
    steer: off
    bgp: {local: 127.0.0.3, remote: 192.0.2.101}
    neighbors:
      - {address: 10.0.1.2, asn: 65011, preference: 200}
      - {address: "2001:db8:0:1::2", asn: 65011, preference: 200}
      - {address: 10.0.2.2, asn: 65012, preference: 150}
      - {address: "2001:db8:0:2::2", asn: 65012, preference: 150}
      - {address: 10.0.3.2, asn: 65013, preference: 100}
      - {address: "2001:db8:0:3::2", asn: 65013, preference: 100}
