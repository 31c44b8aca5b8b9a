# Every key that the release reads.
state-dir: state
api: {listen: "127.0.0.1:9400", tls: {cert: keys/server.pem, key: keys/server.key}}
bmp: {listen: "127.0.0.1:11020", retain: 10m, resync-quiet: 5s}
probe: {enabled: true, method: quic, port: 8443, trust: keys/ca.pem, timeout: 250ms, attempts: 4, recheck: 2m, rate: 500}
policy:
  pending: hold
  invalid: demote
  remember: 2d
  damping: {after: 4, window: 20m, hold: 1m}
  mass-failure: {prefixes: 50}
  latency: {margin: 20ms, hold: 5m}
targets: [{prefix: 203.0.113.0/24, address: 203.0.113.1}]
targets-file: targets.csv
rpki:
  vrps: [vrps.json, spare.csv, "https://192.0.2.50/json", "http://192.0.2.50/json", "rtr://192.0.2.50:323", "rtrs://192.0.2.50"]
  trust: keys/ca.pem
  max-age: 3650d
  refresh: 10m
  slurm: slurm.json
  tals: [keys/ca/ta.tal]
  repository: keys/public/rsync
  allow-private: true
  rpv-oid: 2.25.57447347383816990060744351974839846540
  serve:
    listen: "127.0.0.1:3400"
    clients: [127.0.0.1]
    max-version: 1
    refresh: 30s
    retry: 5s
    expire: 1h
    notify-interval: 1m
    tls: {cert: keys/server.pem, key: keys/server.key}
checks:
  origin: enforce
  more-specific: enforce
  leak: alert
  distance: enforce
  aspa: enforce
  forged: enforce
  bogon-prefix: off
  bogon-as: off
  loop: alert
  first-as: alert
  locations: [locations.csv]
  coarsest-location-km: 500
  allow:
    - {prefix: 198.51.100.0/22, origin: AS64500}
    - {link: [64500, "1.10"], check: leak}
learning: {baseline: [baseline.txt], period: 2h, trust-after: 2d, accept-after: 20d, transfer-after: 5d, forget-after: 40d}
alerts:
  grade: medium
  gather: 5s
  close-after: 20m
  webhook: ["http://user:secret@192.0.2.50/hook", "https://192.0.2.50/hook"]
  syslog: "udp://127.0.0.1:514"
journal: {retention: 30d, max-size: 100MB}
traceback:
  router: frr
  icmp-type: 254
  icmpv6-type: 201
  log-group: 100
  generator: {one-in: 1000, rate: 100, router-id: border, key-file: traceback.key, relays: [{asn: 64503, address: 192.0.2.9}]}
  relay: {rate: 50, peers: [{asn: 64507, key-file: traceback.key}]}
  collector:
    prefixes: [203.0.113.0/24]
    neighbors: [64510]
    origins: [64511]
    participants: [{asn: 64507, one-in: 1000, key-file: traceback.key}]
    window: 10m
routers:
  - name: frr
    kind: frr
    version: "10.1"
    asn: 65004
    address: 127.0.0.1
    input: bmp
    add-path: off
    max-routes: 2000000
    refresh: [vtysh, -c, "clear bgp {neighbor} soft in"]
    refresh-timeout: 1m
    pair: {role: primary, partner: 127.0.0.13}
    rtr: {listen: "127.0.0.1:3401", max-version: 1, refresh: 30s, retry: 3s, expire: 20m, notify-interval: 1s, step: 50, step-interval: 20ms}
    bgp:
      local: 127.0.0.3
      remote: 192.0.2.101
      mode: both
      port: 1179
      listen-port: 1790
      password: "s3#c;r{t"
      hold-time: 12s
      router-id: 192.0.2.200
      steer: true
      local-pref: 5000
      max-steered: 1000
    attestation:
      key: keys/as.key
      listen: "127.0.0.1:9401"
      lifetime: 12h
      grace: 30s
      clients: [{address: 192.0.2.50, asn: 65007}]
      exports:
        - to: [65006, 65007]
          policy: TO-CUSTOMER
          asn: 4200000000
          bgp: {local: 127.0.0.4, remote: 192.0.2.101, mode: listen, port: 1179, listen-port: 1791, password: secret, hold-time: 30s, router-id: 192.0.2.201}
      fetch: [{asn: 65003, from: "192.0.2.2:9324", key: keys/as.pub, neighbors: [192.0.2.2]}]
    neighbors:
      - {address: 192.0.2.2, asn: 65003, preference: 200, role: provider, interface: eth1, source: 192.0.2.1, id: 7}
      - {address: 192.0.2.10, asn: 65006, role: customer}
      - {address: "2001:db8:0:1::2", role: peer}
      - {address: 192.0.2.14, role: route-server}
      - {address: 192.0.2.18, role: rs-client}
  - name: frr-backup
    kind: frr
    version: "8.4.4"
    asn: 65004
    address: 198.51.100.1
    add-path: auto
    pair: {role: backup, partner: 198.51.100.11}
    bgp: {local: 198.51.100.10, mode: dial}
    egress:
      via: [198.51.100.101]
      next-hops: [{address: 192.0.2.2, vxlan: 1}, {address: 192.0.2.6, source: 198.51.100.12}]
  - name: bird
    kind: bird
    version: "2.17.1"
    asn: 65004
    address: 127.0.0.5
    input: bgp
    pair: {role: primary, partner: 127.0.0.16}
    bgp: {local: 127.0.0.6, password: secret, local-pref: 5000}
    attestation: {exports: [{to: [65006], policy: to_customer, bgp: {local: 127.0.0.7}}]}
    neighbors: [{address: 192.0.2.2, id: 7}, {address: "2001:db8:0:1::2"}]
  - name: bird-backup
    kind: bird
    version: "2.0.12"
    asn: 65004
    address: 127.0.0.8
    pair: {role: backup, partner: 127.0.0.19, primary-api: "http://192.0.2.50:9323"}
    bgp: {local: 127.0.0.9, password: secret}
  - name: other
    kind: other
    asn: "1.10"
    address: 127.0.0.10
    add-path: on
    rtr: {listen: "127.0.0.1:3402", tls: {cert: keys/server.pem, key: keys/server.key}}
