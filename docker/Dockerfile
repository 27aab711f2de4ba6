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
 && xargs apt-get install -y --no-install-recommends < /tmp/runtime-packages \
 && rm -rf /var/lib/apt/lists/* /tmp/runtime-packages \
 && useradd --system weir \
 && install -d -o weir /data
COPY --from=build /weir/build/weir /usr/local/bin/
USER weir
WORKDIR /data
EXPOSE 8175
ENTRYPOINT ["weir"]
CMD ["serve", "--listen", "0.0.0.0:8175", "--data", "/data"]
