# Adds the page to whichever server runs, at http://localhost:8080. It asks for FARFRAME_TOKEN.
# docker compose -f deploy/container/compose.yaml -f deploy/container/compose.web.yaml --profile cpu up
x-alias: &alias
  networks:
    default:
      aliases: [farframe-server]

services:
  nvidia: *alias
  dri: *alias
  cpu: *alias

  web:
    image: farframe-client
    build:
      context: ../..
      dockerfile: deploy/container/Dockerfile
      target: client
    # The port is published on the host's loopback alone. To publish it further, replace --insecure with
    # --https-cert and --https-key.
    command: [web, --server=farframe-server:50051, --listen=0.0.0.0:8080, --insecure]
    ports:
      - 127.0.0.1:8080:8080
    read_only: true
    cap_drop: [ALL]
    restart: unless-stopped
