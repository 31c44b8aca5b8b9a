# Prometheus on the agent's host. For an agent elsewhere, add the lines that are commented out.
rule_files: [alerts.yml]
scrape_configs:
  - job_name: pathproof
    scrape_interval: 15s
    static_configs:
      - targets: ["127.0.0.1:9323"]
    # scheme: https
    # tls_config: {ca_file: /etc/prometheus/pathproof-ca.pem}
    # authorization: {credentials_file: /etc/prometheus/api-read.token}
