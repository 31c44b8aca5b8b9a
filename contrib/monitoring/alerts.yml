# Example alert rules for Prometheus. They take the scrape job to be called "pathproof".
groups:
  - name: pathproof
    rules:
      - alert: PathproofDown
        expr: up{job="pathproof"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "The agent at {{ $labels.instance }} does not answer."
      - alert: PathproofStalled
        expr: pathproof_policy_responsive == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The policy of {{ $labels.router }} is stalled, so the router is left to plain BGP. Restart the agent."
      - alert: PathproofAlarm
        expr: pathproof_alarms > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Most probes fail at once, or the journal cannot be written. See 'pathproof status'."
      - alert: PathproofRouterDisconnected
        expr: pathproof_router_connected == 0
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.router }} is not reporting its routes."
      - alert: PathproofFeedUnread
        expr: pathproof_rtr_clients == 0
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.router }} is not connected to its feed, and hears no verdicts."
      - alert: PathproofNeighborDropsTraffic
        expr: >-
          pathproof_neighbor_paths{state="invalid"} >= 10
          and ignoring (state)
          pathproof_neighbor_paths{state="invalid"} > ignoring (state) pathproof_neighbor_paths{state="valid"}
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "Most checked paths from {{ $labels.neighbor }} (AS{{ $labels.asn }}) on {{ $labels.router }} are invalid."
      - alert: PathproofTrafficNotMoved
        expr: pathproof_steering_stuck_prefixes + pathproof_steering_declined_prefixes > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "Traffic on {{ $labels.router }} stays on a dead path; 'pathproof status' gives the remedy."
      - alert: PathproofSessionDown
        expr: pathproof_bgp_established == 0
        for: 3m
        labels: {severity: warning}
        annotations:
          summary: "The agent's BGP session with {{ $labels.router }} is down."
      - alert: PathproofProblems
        expr: pathproof_problems > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Something is wrong with the set-up; 'pathproof status' gives the remedy."
      - alert: PathproofPaused
        expr: pathproof_paused == 1
        for: 4h
        labels: {severity: warning}
        annotations:
          summary: "Enforcement has been paused for four hours."
      - alert: PathproofIncident
        expr: pathproof_incidents_unacknowledged > 0
        for: 5m
        labels: {severity: info}
        annotations:
          summary: "There are open incidents that nobody has acknowledged; see 'pathproof alerts'."
      - alert: PathproofRpkiStale
        expr: >-
          pathproof_input_age_seconds{input="vrps"} > 7200
          and on (instance, name) pathproof_rpki_source_in_use == 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The VRPs in use, from {{ $labels.name }}, are over two hours old."
      - alert: PathproofRpkiSourceFailing
        expr: pathproof_rpki_source_failing == 1
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "The VRP source {{ $labels.name }} is failing."
      - alert: PathproofCannotProbe
        expr: >-
          sum without (outcome) (rate(pathproof_probes_total{outcome="local-error"}[10m]))
          > 0.1 * sum without (outcome) (rate(pathproof_probes_total[10m]))
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Over a tenth of the probes for {{ $labels.router }} cannot be sent."
      - alert: PathproofBacklog
        expr: pathproof_queue_depth > 4000
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The queue {{ $labels.queue }} has been long for ten minutes."
      - alert: PathproofSlowPolicy
        expr: histogram_quantile(0.9, rate(pathproof_policy_wait_seconds_bucket[10m])) > 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The policy of {{ $labels.router }} is overloaded, and verdicts are late."
      - alert: PathproofInternalErrors
        expr: increase(pathproof_internal_errors_total[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "The policy of {{ $labels.router }} has met internal errors; the log has their causes."
      - alert: PathproofHeapNearlyFull
        expr: >-
          min_over_time(jvm_memory_used_bytes{job="pathproof", area="heap"}[15m])
          > 0.85 * jvm_memory_max_bytes{job="pathproof", area="heap"}
        labels: {severity: warning}
        annotations:
          summary: "The agent's heap stays over 85% full; raise -Xmx."
