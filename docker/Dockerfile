# From the project's root: docker build -f docker/Dockerfile -t weir .
FROM debian:12-slim AS build
WORKDIR /weir
COPY scripts/setup scripts/
RUN scripts/setup build
COPY . .
ARG CMAKE_FLAGS
RUN CMAKE_FLAGS="-DWEIR_TESTS=OFF $CMAKE_FLAGS" scripts/build weir \
 && strip build/weir \
 && docker/runtime-packages build/weir > build/runtime-packages

FROM debian:12-slim
COPY --from=build /weir/build/runtime-packages /tmp/
RUN apt-get update \
 && DEBIAN_FRONTEND=noninteractive xargs apt-get install -y --no-install-recommends ca-certificates < /tmp/runtime-packages \
 && apt-get clean \
 && rm -rf /var/lib/apt/lists/* /tmp/runtime-packages \
 && groupadd --system --gid 999 weir \
 && useradd --system --uid 999 --gid weir --home-dir /data --shell /usr/sbin/nologin weir \
 && install -d -o weir -g weir -m 700 /data
COPY --from=build /weir/build/weir /usr/local/bin/
# In numbers, so that an orchestrator can tell that it is not root.
USER 999:999
WORKDIR /data
# On this address the first start prints an admin token, and keeps its digest in /data.
ENV WEIR_LISTEN=0.0.0.0:8175 WEIR_DATA=/data
EXPOSE 8175
VOLUME /data
HEALTHCHECK --interval=10s --timeout=6s --start-period=5m CMD ["weir", "health"]
ENTRYPOINT ["weir"]
CMD ["serve"]
