global:
  scrape_interval: 15s

scrape_configs:
  - job_name: weir
    static_configs:
      - targets: ["weir:8175"]
    authorization:
      credentials_file: /run/weir/read-token
