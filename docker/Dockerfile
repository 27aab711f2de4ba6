# From the project's root: docker build -f docker/Dockerfile -t weir .
FROM debian:12-slim AS build
WORKDIR /weir
COPY scripts/setup scripts/
RUN scripts/setup build
COPY . .
RUN CMAKE_FLAGS=-DWEIR_TESTS=OFF scripts/build weir
RUN docker/runtime-packages build/weir > build/runtime-packages

FROM debian:12-slim
COPY --from=build /weir/build/runtime-packages /tmp/
RUN apt-get update \
 && xargs apt-get install -y --no-install-recommends ca-certificates < /tmp/runtime-packages \
 && rm -rf /var/lib/apt/lists/* /tmp/runtime-packages \
 && useradd --system weir \
 && install -d -o weir -m 700 /data
COPY --from=build /weir/build/weir /usr/local/bin/
USER weir
WORKDIR /data
EXPOSE 8175
# On this address the first start prints an admin token, and keeps its digest in /data.
VOLUME /data
ENTRYPOINT ["weir"]
CMD ["serve", "--listen", "0.0.0.0:8175", "--data", "/data"]
