# The lab. `bin/demo` runs this file in network namespaces; containerlab runs it in containers.
#
#                       upstream1
#                      /         \
#   customer ---- edge             origin
#                      \         /
#                       upstream2
#
# edge runs the agent, beside the kind of router that pathproof.yaml names.
# origin runs the validation server.
name: pathproof

topology:
  defaults:
    kind: linux
    image: pathproof-lab
    network-mode: none
    sysctls:
      net.ipv4.ip_forward: 1
      net.ipv4.conf.all.rp_filter: 0
      net.ipv4.conf.default.rp_filter: 0
      net.ipv6.conf.all.disable_ipv6: 0
      net.ipv6.conf.all.forwarding: 1
      net.ipv6.conf.default.accept_dad: 0

  nodes:
    edge:
      binds:
        - nodes/edge/frr.conf:/etc/frr/frr.conf
        - nodes/edge/bird.conf:/etc/bird/bird.conf
        - nodes/edge/pathproof.yaml:/etc/pathproof/pathproof.yaml
      exec:
        - start-edge
    upstream1:
      binds:
        - nodes/upstream1/frr.conf:/etc/frr/frr.conf
      exec:
        - start-frr
    upstream2:
      binds:
        - nodes/upstream2/frr.conf:/etc/frr/frr.conf
      exec:
        - start-frr
    origin:
      binds:
        - nodes/origin/frr.conf:/etc/frr/frr.conf
      exec:
        - start-frr
        - start-validator /etc/pathproof/pki/origin
    customer:
      binds:
        - nodes/customer/frr.conf:/etc/frr/frr.conf
      exec:
        - start-frr

  links:
    - endpoints: ["edge:eth1", "upstream1:eth1"]
    - endpoints: ["edge:eth2", "upstream2:eth1"]
    - endpoints: ["edge:eth3", "customer:eth1"]
    - endpoints: ["upstream1:eth2", "origin:eth1"]
    - endpoints: ["upstream2:eth2", "origin:eth2"]
