# An API and a worker on a one-node MongoDB replica set and Redis. Only the API is published, and only on loopback.
x-rondo: &rondo
  build: .
  restart: unless-stopped
  stop_grace_period: 60s
  depends_on:
    mongo: {condition: service_healthy}
    redis: {condition: service_healthy}
  environment:
    RONDO_MONGO_URL: mongodb://mongo:27017/rondo?replicaSet=rs0
    RONDO_REDIS_URL: redis://redis:6379
    RONDO_PUBLIC_URL: ${RONDO_PUBLIC_URL:-http://127.0.0.1:8080}
    RONDO_METRICS_LISTEN: 0.0.0.0:9090
    RONDO_SMTP_URL: ${RONDO_SMTP_URL:-}
    RONDO_MAIL_FROM: ${RONDO_MAIL_FROM:-}
    RONDO_CLIENT_ID: ${RONDO_CLIENT_ID:-}
    RONDO_CLIENT_SECRET: ${RONDO_CLIENT_SECRET:-}

services:
  api:
    <<: *rondo
    command: [serve, --no-workers]
    ports: ["127.0.0.1:8080:8080"]

  worker:
    <<: *rondo
    command: [work]

  mongo:
    image: mongo:7.0
    restart: unless-stopped
    command: [--replSet, rs0, --bind_ip_all]
    volumes: ["mongo:/data/db"]
    healthcheck:
      # The first check initiates the replica set.
      test:
        - CMD
        - mongosh
        - --quiet
        - --eval
        - >-
          try { rs.status() } catch { rs.initiate({_id: "rs0", members: [{_id: 0, host: "mongo:27017"}]}) };
          quit(db.hello().isWritablePrimary ? 0 : 1)
      interval: 5s
      retries: 30

  redis:
    image: redis:7.2
    restart: unless-stopped
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  mongo:
