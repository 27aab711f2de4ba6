# Weir with a broker and Prometheus. From this folder: docker compose up --build --detach
name: weir

services:
  # Makes random tokens at the first start, and ends.
  tokens:
    image: debian:12-slim
    command: [sh, /make-tokens, /weir, /prometheus]
    network_mode: none
    volumes:
      - ./make-tokens:/make-tokens:ro
      - weir-tokens:/weir
      - prometheus-token:/prometheus

  weir:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    environment:
      WEIR_CONFIG: /etc/weir/weir.toml
      WEIR_TOKEN_FILE: /run/weir/tokens
    ports: ["127.0.0.1:8175:8175"]
    volumes:
      - ./weir.toml:/etc/weir/weir.toml:ro
      - weir-tokens:/run/weir:ro
      - weir-data:/data
    depends_on:
      tokens: {condition: service_completed_successfully}
      mosquitto: {condition: service_started}
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped

  mosquitto:
    image: eclipse-mosquitto:2
    ports: ["127.0.0.1:1883:1883"]
    volumes:
      - ./mosquitto.conf:/mosquitto/config/mosquitto.conf:ro
      - mosquitto-data:/mosquitto/data
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - prometheus-token:/run/weir:ro
      - prometheus-data:/prometheus
    depends_on:
      tokens: {condition: service_completed_successfully}
    restart: unless-stopped

volumes:
  weir-data:
  weir-tokens:
  mosquitto-data:
  prometheus-data:
  prometheus-token:
