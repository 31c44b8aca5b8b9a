# A network like an operator's. Only edge runs an agent, and no configuration was written to suit it.
#
#                               upstream1 (preference 200)
#                             /           \
#   customer -- core -- edge -- upstream2 -- internet
#                             \           /
#                               upstream3 (preference 100)
#
# core is edge's iBGP neighbour. internet answers for every destination, and runs no BGP.
name: operator

topology:
  defaults:
    kind: linux
    image: pathproof-lab
    network-mode: none
    sysctls:
      net.ipv4.ip_forward: 1
      net.ipv4.conf.all.rp_filter: 0
      net.ipv4.conf.default.rp_filter: 0
      net.ipv4.icmp_ratemask: 0
      net.ipv6.conf.all.disable_ipv6: 0
      net.ipv6.conf.all.forwarding: 1
      net.ipv6.conf.default.accept_dad: 0
      net.ipv6.icmp.ratelimit: 0

  nodes:
    edge:
      binds:
        - edge.conf:/etc/frr/frr.conf
        - edge-bird.conf:/etc/bird/bird.conf
        - pathproof.yaml:/etc/pathproof/pathproof.yaml
    core:
      binds:
        - core.conf:/etc/frr/frr.conf
      exec:
        - start-frr
    customer:
      binds:
        - customer.conf:/etc/frr/frr.conf
      exec:
        - start-frr
    upstream1:
      exec:
        - start-frr
    upstream2:
      exec:
        - start-frr
    upstream3:
      exec:
        - start-frr
    internet:
      exec:
        - ip route add local 100.64.0.0/16 dev lo
        - ip route add local 2001:db8:100::/40 dev lo

  links:
    - endpoints: ["edge:eth4", "core:eth1"]
    - endpoints: ["core:eth2", "customer:eth1"]
    - endpoints: ["edge:eth1", "upstream1:eth1"]
    - endpoints: ["upstream1:eth2", "internet:eth1"]
    - endpoints: ["edge:eth2", "upstream2:eth1"]
    - endpoints: ["upstream2:eth2", "internet:eth2"]
    - endpoints: ["edge:eth3", "upstream3:eth1"]
    - endpoints: ["upstream3:eth2", "internet:eth3"]
