# PostgreSQL, the web server and a worker. docs/operations/running.md lists what goes in .env.
name: taram

x-taram: &taram
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  env_file: .env
  environment:
    DATABASE_URL: postgresql://taram@db:5432/taram
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    TARAM_SECRET_KEY: ${TARAM_SECRET_KEY:?Set TARAM_SECRET_KEY in .env}
    TARAM_BASE_URL: ${TARAM_BASE_URL:-http://127.0.0.1:8000}
  depends_on:
    db:
      condition: service_healthy

services:
  db:
    image: postgres:18
    restart: unless-stopped
    shm_size: 256mb
    # A failed statement and its detail would put proprietary data in the log.
    command: ["postgres", "-c", "log_min_error_statement=panic", "-c", "log_error_verbosity=terse"]
    environment:
      POSTGRES_USER: taram
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "taram"]
      interval: 5s
      retries: 12

  web:
    <<: *taram
    command: ["taram", "serve", "--web-only", "--host", "0.0.0.0"]
    ports:
      - "127.0.0.1:8000:8000"
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request; urllib.request.urlopen("http://127.0.0.1:8000/healthz", timeout=4)
      interval: 10s
      timeout: 5s
      start_period: 60s

  worker:
    <<: *taram
    command: ["taram", "worker"]
    healthcheck:
      test: ["CMD", "taram", "worker", "--check"]
      interval: 60s
      timeout: 30s
      start_period: 60s

volumes:
  database:
