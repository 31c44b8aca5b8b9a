# promtool test rules alerts-test.yml: the rules that join series fire when they should, and only then.
rule_files: [alerts.yml]
tests:
  - interval: 1m
    input_series:
      - {series: 'pathproof_neighbor_paths{router="edge", neighbor="192.0.2.2", asn="65003", state="invalid"}', values: 60x30}
      - {series: 'pathproof_neighbor_paths{router="edge", neighbor="192.0.2.2", asn="65003", state="valid"}', values: 40x30}
      - {series: 'pathproof_neighbor_paths{router="edge", neighbor="192.0.2.6", asn="65001", state="invalid"}', values: 20x30}
      - {series: 'pathproof_neighbor_paths{router="edge", neighbor="192.0.2.6", asn="65001", state="valid"}', values: 80x30}
      - {series: 'pathproof_input_age_seconds{input="vrps", name="used.json"}', values: 9000x30}
      - {series: 'pathproof_input_age_seconds{input="vrps", name="spare.json"}', values: 9000x30}
      - {series: 'pathproof_rpki_source_in_use{name="used.json"}', values: 1x30}
      - {series: 'pathproof_rpki_source_in_use{name="spare.json"}', values: 0x30}
      - {series: 'pathproof_probes_total{router="edge", outcome="reached"}', values: 0+50x30}
      - {series: 'pathproof_probes_total{router="edge", outcome="local-error"}', values: 0+50x30}
      - {series: 'pathproof_probes_total{router="core", outcome="reached"}', values: 0+99x30}
      - {series: 'pathproof_probes_total{router="core", outcome="local-error"}', values: 0+1x30}
    alert_rule_test:
      - eval_time: 25m
        alertname: PathproofNeighborDropsTraffic
        exp_alerts:
          - exp_labels: {severity: critical, router: edge, neighbor: 192.0.2.2, asn: "65003", state: invalid}
            exp_annotations: {summary: Most checked paths from 192.0.2.2 (AS65003) on edge are invalid.}
      - eval_time: 25m
        alertname: PathproofRpkiStale
        exp_alerts:
          - exp_labels: {severity: warning, input: vrps, name: used.json}
            exp_annotations: {summary: "The VRPs in use, from used.json, are over two hours old."}
      - eval_time: 25m
        alertname: PathproofCannotProbe
        exp_alerts:
          - exp_labels: {severity: warning, router: edge}
            exp_annotations: {summary: Over a tenth of the probes for edge cannot be sent.}
