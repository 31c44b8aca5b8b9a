state-dir: /var/lib/pathproof
bmp: {listen: "198.18.0.10:11019"}
probe: {method: tls, trust: pki/ca.pem, timeout: 400ms, attempts: 2, recheck: 1s}
policy: {pending: hold, invalid: reject, damping: off}
routers:
  - name: edge
    kind: frr
    version: "8.4.4"
    asn: 65004
    address: 198.18.0.1
    rtr: {listen: "198.18.0.10:3323"}
    bgp: {local: 198.18.0.10, password: lab-edge, steer: true}
    neighbors:
      - {address: 192.0.2.2, preference: 200}
      - {address: "2001:db8:0:1::2", preference: 200}
      - {address: 192.0.2.6}
      - {address: "2001:db8:0:2::2"}
    egress:
      via: [198.18.0.101, "2001:db8:e::101"]
      next-hops:
        - {address: 192.0.2.2, vxlan: 1}
        - {address: "2001:db8:0:1::2", vxlan: 1}
        - {address: 192.0.2.6, source: 198.18.0.12}
        - {address: "2001:db8:0:2::2", source: "2001:db8:e::12"}
  - name: branch
    kind: frr
    version: "8.4.4"
    asn: 65007
    address: 198.18.0.2
    rtr: {listen: "198.18.0.10:3324"}
    bgp: {local: 198.18.0.10, mode: listen, password: lab-branch, steer: true}
    neighbors:
      - {address: 198.18.1.2, preference: 200}
      - {address: 198.18.2.100, role: route-server}
    egress:
      via: [198.18.0.102]
      next-hops:
        - {address: 198.18.1.2, source: 198.18.0.21}
        - {address: 198.18.2.2, vxlan: 22, source: 198.18.0.22}
