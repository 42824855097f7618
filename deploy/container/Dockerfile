# From the project's root: docker build -f deploy/container/Dockerfile -t farframe-server .
# Add --target client for an image with the command line.

FROM debian:13-slim AS build
WORKDIR /src
COPY dev ./
COPY deploy/packages deploy/packages
RUN ./dev install build package
COPY . .
RUN ./dev package

FROM debian:13-slim AS client
RUN --mount=from=build,source=/src/build/packages,target=/packages \
    apt-get update && \
    apt-get install -y --no-install-recommends /packages/farframe-client_*.deb ca-certificates && \
    rm -rf /var/lib/apt/lists/*
USER 65534:65534
ENTRYPOINT ["farframe"]

FROM debian:13-slim AS server
# NVIDIA's driver, which its container runtime mounts, needs libegl1 and libxext6. The other two are for VAAPI.
RUN --mount=from=build,source=/src/build/packages,target=/packages \
    useradd --uid 10001 --user-group --create-home --home-dir /var/cache/farframe farframe && \
    apt-get update && \
    apt-get install -y --no-install-recommends /packages/farframe-server_*.deb curl \
        libegl1 libxext6 intel-media-va-driver mesa-va-drivers && \
    rm -rf /var/lib/apt/lists/*
ENV NVIDIA_DRIVER_CAPABILITIES=graphics,video,compute,utility \
    XDG_CACHE_HOME=/var/cache/farframe \
    FARFRAME_LISTEN=0.0.0.0:50051 \
    FARFRAME_METRICS_LISTEN=0.0.0.0:9464 \
    FARFRAME_LOG_FORMAT=json
USER 10001:10001
EXPOSE 50051 9464
HEALTHCHECK --start-period=2m CMD ["curl", "--fail", "--silent", "http://127.0.0.1:9464/ready"]
ENTRYPOINT ["farframe-server"]
