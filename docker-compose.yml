# Set POSTGRES_PASSWORD (letters and digits) and GPA_SECRET_KEY in a file named .env, then: docker compose up
x-app: &app
  build: .
  restart: unless-stopped
  env_file: .env  # any other GPA_ variables
  environment:
    DATABASE_URL: postgresql://gpa:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/gpa
    REDIS_URL: redis://redis:6379/0
    GPA_SECRET_KEY: ${GPA_SECRET_KEY:?set it in .env}

services:
  web:
    <<: *app
    command: gpa web --host 0.0.0.0 --port 8000
    ports:
      - "${GPA_LISTEN:-127.0.0.1:8000}:8000"
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 5s
      retries: 30
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}

  worker:
    <<: *app
    command: gpa worker
    depends_on:
      web: {condition: service_healthy}  # which has migrated the database

  beat:
    <<: *app
    command: gpa beat
    volumes:
      - schedule:/data
    depends_on:
      web: {condition: service_healthy}

  postgres:
    image: postgres:16
    restart: unless-stopped
    environment:
      POSTGRES_USER: gpa
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=gpa"]
      interval: 3s
      retries: 30

  redis:
    image: redis:7
    restart: unless-stopped
    command: redis-server --appendonly yes
    volumes:
      - redis:/data
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 3s
      retries: 30

volumes:
  postgres:
  redis:
  schedule:
