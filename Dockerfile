FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -o /rondo . && mkdir /data

# Rondo needs nothing of an operating system but the roots of trust for outgoing HTTPS.
FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /rondo /rondo
COPY --from=build --chown=65532:65532 /data /data
USER 65532:65532
ENV RONDO_LISTEN=0.0.0.0:8080 RONDO_DATA=/data RONDO_LOG_FORMAT=json TMPDIR=/data
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["/rondo"]
CMD ["serve"]
