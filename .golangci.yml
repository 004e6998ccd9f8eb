version: "2"

run:
  timeout: 20m

linters:
  default: standard
  enable:
    - bodyclose
    - containedctx
    - depguard
    - errorlint
    - forbidigo
    - forcetypeassert
    - gocritic
    - misspell
    - nilerr
    - noctx
    - nolintlint
    - revive
    - rowserrcheck
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    misspell:
      ignore-rules: [occurrencies] # Commerce Layer spells it so.
    forbidigo:
      forbid:
        - pattern: ^time\.(Now|Since|Until)$
          msg: time comes from the injected clock
    # The import directions of docs/architecture.md.
    depguard:
      rules:
        resources:
          files: ["**/resources/**"]
          list-mode: lax
          allow: [rondo/resources]
          deny: [{pkg: rondo/, desc: resources are pure}]
        on-resources:
          files: ["**/strategies/**", "**/fixtures/**"]
          list-mode: lax
          allow: [rondo/resources, rondo/strategies, rondo/fixtures]
          deny: [{pkg: rondo/, desc: only resources}]
        gateways:
          files: ["**/gateways/**"]
          list-mode: lax
          allow: [rondo/resources, rondo/gateways]
          deny: [{pkg: rondo/, desc: only resources}]
        stores:
          files: ["**/store/**", "**/mongo/**", "**/sqlite/**", "!$test"]
          list-mode: lax
          allow: [rondo/resources, rondo/store]
          deny: [{pkg: rondo/, desc: a store knows no business rule}]
        service:
          files: ["**/service/**", "!$test"]
          list-mode: lax
          allow: [rondo/resources, rondo/strategies, rondo/store, rondo/gateways, rondo/service]
          deny: [{pkg: rondo/, desc: the service knows no transport and no one store}]
        handlers:
          files: ["**/handlers/**"]
          list-mode: lax
          allow: [rondo/service, rondo/resources, rondo/store, rondo/handlers]
          deny: [{pkg: rondo/, desc: handlers call the service}]
        tasks:
          files: ["**/tasks/**"]
          list-mode: lax
          allow: [rondo/service]
          deny: [{pkg: rondo/, desc: tasks call the service}]
  exclusions:
    rules:
      - path: ^(cli|tests)/|_test\.go$
        linters: [forbidigo]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [gofmt]
