global:
  scrape_interval: 5s
  evaluation_interval: 15s
rule_files: [rules.yaml]
scrape_configs:
  - job_name: myostream
    metrics_path: /q/metrics
    static_configs:
      - targets: ["ingest:8080", "window:8080", "inference:8080", "training:8080", "console:8080"]
