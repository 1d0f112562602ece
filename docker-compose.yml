# Copy .env.example to .env, fill it in, then: docker compose up -d --build

x-service: &service
  restart: unless-stopped
  logging:
    driver: local

x-slewlog: &slewlog
  <<: *service
  build: .
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 1m
  environment:
    SLEWLOG_URL: https://${SLEWLOG_DOMAIN:?set it in .env}
    DATABASE_URL: postgres://slewlog@postgres/slewlog
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
    EMAIL_URL: ${EMAIL_URL:-}
    EMAIL_OAUTH_TOKEN_URL: ${EMAIL_OAUTH_TOKEN_URL:-}
    EMAIL_OAUTH_CLIENT_ID: ${EMAIL_OAUTH_CLIENT_ID:-}
    EMAIL_OAUTH_CLIENT_SECRET: ${EMAIL_OAUTH_CLIENT_SECRET:-}
    EMAIL_OAUTH_SCOPE: ${EMAIL_OAUTH_SCOPE:-}
    SLEWLOG_FROM_EMAIL: ${SLEWLOG_FROM_EMAIL:-}
    SLEWLOG_OUTBOUND_HOSTS: ${SLEWLOG_OUTBOUND_HOSTS:-}
  volumes:
    - data:/data # uploads, and the secret key made at the first start
  depends_on:
    # Not Redis: work can be recorded without it, and the others wait for it by themselves.
    postgres:
      condition: service_healthy

x-check: &check
  interval: 60s
  timeout: 30s
  retries: 3
  start_period: 2m

services:
  web:
    <<: *slewlog
    command: [slewlog, serve, --host, 0.0.0.0]
    healthcheck:
      <<: *check
      test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/healthz', timeout=20)"]

  worker:
    <<: *slewlog
    command: [slewlog, worker]
    healthcheck:
      <<: *check
      test: [CMD, slewlog, health]

  reports-worker:
    <<: *slewlog
    command: [slewlog, worker, --queue, reports]
    healthcheck:
      <<: *check
      test: [CMD, slewlog, health, --queue, reports]

  beat:
    <<: *slewlog
    command: [slewlog, beat]
    healthcheck:
      <<: *check
      # A sweep on either queue shows that ticks are arriving.
      test: [CMD-SHELL, slewlog health || slewlog health --queue reports]

  postgres:
    <<: *service
    image: postgres:15-bookworm
    environment:
      POSTGRES_USER: slewlog
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      <<: *check
      interval: 5s
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, slewlog]

  redis:
    <<: *service
    image: redis:7-bookworm
    # It holds only requests to sweep, so nothing is saved.
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      <<: *check
      interval: 10s
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]

  proxy:
    <<: *service
    image: caddy:2-alpine
    ports: ["80:80", "443:443"]
    environment:
      SLEWLOG_DOMAIN: ${SLEWLOG_DOMAIN:?set it in .env}
      SLEWLOG_TLS: ${SLEWLOG_TLS:-}
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    depends_on: [web]
    healthcheck:
      <<: *check
      test: [CMD, wget, -q, --spider, "http://127.0.0.1:2020/"]

volumes:
  data:
  postgres:
  certificates:
