# An example, under which the agent only watches. 'pathproof init' writes one for your router,
# 'pathproof doctor' checks it, and /usr/share/doc/pathproof/docs/reference/settings.md has every setting.

# Prefixes to probe, besides those whose holders ask for it.
# targets:
#   - {prefix: 203.0.113.0/24, address: 203.0.113.1}

# The real RPKI data. If an FRR validates origins, this must be set before 'rtr' is turned on.
# rpki:
#   vrps: ["rtr://192.0.2.53:3323"]

routers:
  - name: edge
    kind: frr
    asn: 64496
    address: 127.0.0.1
    # Remove the next line, and apply 'pathproof router-config' again, to give the router verdicts.
    rtr: off
    # neighbors:
    #   - {address: 192.0.2.2, asn: 64497}
