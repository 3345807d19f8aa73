# Needs POSTGRES_PASSWORD and REDIS_PASSWORD in a file named .env: see docs/deployment.md.

x-trialstats: &trialstats
  build: .
  init: true
  restart: unless-stopped
  # Unlike the default driver, this one rotates its files.
  logging: {driver: local}
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    DATABASE_URL: postgresql://trialstats:${POSTGRES_PASSWORD:?set it in .env}@postgres/trialstats
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis/0
    TRIALSTATS_URL: ${TRIALSTATS_URL:-}
    TRIALSTATS_MAIL_URL: ${TRIALSTATS_MAIL_URL:-}
    TRIALSTATS_MAIL_FROM: ${TRIALSTATS_MAIL_FROM:-}
    TRIALSTATS_IDLE_MINUTES: ${TRIALSTATS_IDLE_MINUTES:-30}
    TRIALSTATS_RUN_MINUTES: ${TRIALSTATS_RUN_MINUTES:-60}
    TRIALSTATS_KEY_FILE: /key/key
  volumes:
    - files:/data
    # Apart from the files, so that a copy of one volume opens nothing.
    - key:/key

services:
  web:
    <<: *trialstats
    command: [trialstats, serve, --host, 0.0.0.0]
    # Loopback only: other machines should come through a proxy that adds TLS.
    ports:
      - "127.0.0.1:8000:8000"
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health/', timeout=5)"]
      interval: 10s
      timeout: 10s
      start_period: 60s

  worker:
    <<: *trialstats
    command: [trialstats, worker]
    # The web server brings the database up to date before it reports healthy.
    depends_on:
      web: {condition: service_healthy}
    stop_grace_period: 2m
    healthcheck:
      test: [CMD-SHELL, "celery --app trialstats.celery inspect ping --timeout 10 --destination celery@$$(hostname)"]
      interval: 60s
      timeout: 30s
      start_period: 30s

  postgres:
    image: postgres:15-alpine
    user: postgres
    restart: unless-stopped
    environment:
      POSTGRES_DB: trialstats
      POSTGRES_USER: trialstats
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that first initialises the volume answers on its socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=trialstats]
      interval: 5s
      timeout: 5s
      start_period: 30s

  redis:
    image: redis:7-alpine
    user: redis
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    volumes:
      - queue:/data
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s
      timeout: 5s

volumes:
  database:
  files:
  key:
  queue:
