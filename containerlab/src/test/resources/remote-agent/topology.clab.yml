# The usual lab, with the agent on a host of its own, and a second router, branch, that hears
# upstream1 directly and upstream2 through a route server.
name: remote-agent

topology:
  defaults:
    sysctls:
      net.ipv4.ip_forward: 1
      net.ipv4.conf.all.rp_filter: 0
      net.ipv4.conf.default.rp_filter: 0
      net.ipv6.conf.all.disable_ipv6: 0
      net.ipv6.conf.all.forwarding: 1
      net.ipv6.conf.default.accept_dad: 0

  nodes:
    agent:
      sysctls:
        net.ipv4.ip_forward: 0
        net.ipv6.conf.all.forwarding: 0
      binds:
        - pathproof.yaml:/etc/pathproof/pathproof.yaml
      exec:
        - ip link add lan type bridge mcast_snooping 0
        - ip link set eth1 master lan; ip link set eth2 master lan; ip link set lan up
        - ip address add 198.18.0.10/24 dev lan; ip address add 2001:db8:e::10/64 dev lan
        - start-agent
    edge:
      binds:
        - ../../../../nodes/edge/frr.conf:/etc/frr/frr.conf
        - edge.conf:/etc/frr/more.conf
      exec:
        - start-frr /etc/frr/more.conf
    branch:
      binds:
        - branch.conf:/etc/frr/frr.conf
      exec:
        - start-frr
    route-server:
      sysctls:
        net.ipv4.ip_forward: 0
      binds:
        - route-server.conf:/etc/frr/frr.conf
      exec:
        - ip link add lan type bridge
        - ip link set eth1 master lan; ip link set eth2 master lan; ip link set lan up
        - start-frr
    upstream1:
      binds:
        - ../../../../nodes/upstream1/frr.conf:/etc/frr/frr.conf
        - upstream1.conf:/etc/frr/more.conf
      exec:
        - start-frr /etc/frr/more.conf
    upstream2:
      binds:
        - ../../../../nodes/upstream2/frr.conf:/etc/frr/frr.conf
        - upstream2.conf:/etc/frr/more.conf
      exec:
        - start-frr /etc/frr/more.conf
    origin:
      binds:
        - ../../../../nodes/origin/frr.conf:/etc/frr/frr.conf
      exec:
        - start-frr
        - start-validator /etc/pathproof/pki/origin
    customer:
      binds:
        - ../../../../nodes/customer/frr.conf:/etc/frr/frr.conf
      exec:
        - start-frr

  links:
    - endpoints: ["edge:eth1", "upstream1:eth1"]
    - endpoints: ["edge:eth2", "upstream2:eth1"]
    - endpoints: ["edge:eth3", "customer:eth1"]
    - endpoints: ["upstream1:eth2", "origin:eth1"]
    - endpoints: ["upstream2:eth2", "origin:eth2"]
    - endpoints: ["agent:eth1", "edge:eth4"]
    - endpoints: ["agent:eth2", "branch:eth4"]
    - endpoints: ["branch:eth1", "upstream1:eth3"]
    - endpoints: ["branch:eth2", "route-server:eth1"]
    - endpoints: ["upstream2:eth3", "route-server:eth2"]
