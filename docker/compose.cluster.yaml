# Three nodes of Weir on three NATS servers. From this folder: docker compose -f compose.cluster.yaml up --build --detach
name: weir-cluster

x-hardened: &hardened
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped

x-nats: &nats
  <<: *hardened
  image: nats:2.10-alpine
  user: "999:999"
  networks: [nats]
  depends_on:
    secrets: {condition: service_completed_successfully}

# A node waits by itself until JetStream is ready.
x-weir: &weir
  <<: *hardened
  build:
    context: ..
    dockerfile: docker/Dockerfile
  networks: [default, nats]
  depends_on:
    secrets: {condition: service_completed_successfully}
    nats-1: {condition: service_started}
    nats-2: {condition: service_started}
    nats-3: {condition: service_started}

x-weir-settings: &weir-settings
  WEIR_NATS: nats://nats-1:4222,nats://nats-2:4222,nats://nats-3:4222
  WEIR_NATS_REPLICAS: 3
  WEIR_CONFIG: /run/weir/nats-login.toml
  WEIR_TOKEN_FILE: /run/weir/tokens

services:
  # Makes random tokens and passwords at the first start, gives NATS's user its volumes, and ends.
  secrets:
    image: debian:12-slim
    command: [sh, -c, "sh /make-tokens /weir /weir && sh /make-nats-passwords /weir /nats && chown 999:999 /data/*"]
    network_mode: none
    volumes:
      - ./make-tokens:/make-tokens:ro
      - ./make-nats-passwords:/make-nats-passwords:ro
      - weir-secrets:/weir
      - nats-secrets:/nats
      - nats-1-data:/data/1
      - nats-2-data:/data/2
      - nats-3-data:/data/3

  nats-1:
    <<: *nats
    command: [--config, /etc/nats/nats.conf, --name, nats-1]
    volumes:
      - ./nats.conf:/etc/nats/nats.conf:ro
      - nats-secrets:/etc/nats/secrets:ro
      - nats-1-data:/data

  nats-2:
    <<: *nats
    command: [--config, /etc/nats/nats.conf, --name, nats-2]
    volumes:
      - ./nats.conf:/etc/nats/nats.conf:ro
      - nats-secrets:/etc/nats/secrets:ro
      - nats-2-data:/data

  nats-3:
    <<: *nats
    command: [--config, /etc/nats/nats.conf, --name, nats-3]
    volumes:
      - ./nats.conf:/etc/nats/nats.conf:ro
      - nats-secrets:/etc/nats/secrets:ro
      - nats-3-data:/data

  weir-1:
    <<: *weir
    environment:
      <<: *weir-settings
      WEIR_NODE_NAME: weir-1
    ports: ["127.0.0.1:8175:8175"]
    volumes:
      - weir-secrets:/run/weir:ro
      - weir-1-data:/data

  weir-2:
    <<: *weir
    environment:
      <<: *weir-settings
      WEIR_NODE_NAME: weir-2
    ports: ["127.0.0.1:8176:8175"]
    volumes:
      - weir-secrets:/run/weir:ro
      - weir-2-data:/data

  weir-3:
    <<: *weir
    environment:
      <<: *weir-settings
      WEIR_NODE_NAME: weir-3
    ports: ["127.0.0.1:8177:8175"]
    volumes:
      - weir-secrets:/run/weir:ro
      - weir-3-data:/data

networks:
  nats: {internal: true}

volumes:
  nats-secrets:
  nats-1-data:
  nats-2-data:
  nats-3-data:
  weir-secrets:
  weir-1-data:
  weir-2-data:
  weir-3-data:
