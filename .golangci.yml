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
    govet:
      settings:
        # News that is dropped leaves a subscription behind its order. go vet checks the usual functions.
        unusedresult:
          funcs:
            - rondo/service/internal/customers.Save
            - rondo/service/internal/orders.Charge
            - rondo/service/internal/orders.ChargeRenewal
            - rondo/service/internal/orders.GiveUp
            - rondo/service/internal/orders.SaveCard
            - rondo/service/internal/orders.TakeAnswer
            - rondo/service/internal/payments.Hear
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
          files: ["**/service/**", "!$test", "!**/changetest/**"]
          list-mode: lax
          allow: [rondo/resources, rondo/strategies, rondo/store, rondo/gateways, rondo/service]
          deny: [{pkg: rondo/, desc: the service knows no transport and no one store}]
        # The rooms of service, from the bottom. Each may import only itself and those below it.
        room-change:
          files: ["**/service/internal/change/**"]
          list-mode: lax
          allow: [&change rondo/service/internal/change]
          deny: &upward [{pkg: rondo/service/internal/, desc: "a room imports only those below it: return news instead"}]
        room-catalogue:
          files: ["**/service/internal/catalogue/**"]
          list-mode: lax
          allow: [&catalogue rondo/service/internal/catalogue, *change]
          deny: *upward
        room-hooks:
          files: ["**/service/internal/hooks/**"]
          list-mode: lax
          allow: [&hooks rondo/service/internal/hooks, *change]
          deny: *upward
        room-customers:
          files: ["**/service/internal/customers/**"]
          list-mode: lax
          allow: [&customers rondo/service/internal/customers, *catalogue, *change]
          deny: *upward
        room-payments:
          files: ["**/service/internal/payments/**"]
          list-mode: lax
          allow: [&payments rondo/service/internal/payments, *customers, *catalogue, *change]
          deny: *upward
        room-orders:
          files: ["**/service/internal/orders/**"]
          list-mode: lax
          allow: [&orders rondo/service/internal/orders, *payments, *customers, *catalogue, *change]
          deny: *upward
        room-ledger:
          files: ["**/service/internal/ledger/**"]
          list-mode: lax
          allow: [&ledger rondo/service/internal/ledger, *orders, *payments, *customers, *catalogue, *change]
          deny: *upward
        room-memberships:
          files: ["**/service/internal/memberships/**"]
          list-mode: lax
          allow: [&memberships rondo/service/internal/memberships, *ledger, *orders, *payments, *customers, *catalogue, *change]
          deny: *upward
        room-items:
          files: ["**/service/internal/items/**"]
          list-mode: lax
          allow: [&items rondo/service/internal/items, *memberships, *ledger, *orders, *payments, *customers, *hooks, *catalogue, *change]
          deny: *upward
        room-lifecycle:
          files: ["**/service/internal/lifecycle/**"]
          list-mode: lax
          allow: [&lifecycle rondo/service/internal/lifecycle, *items, *memberships, *ledger, *orders, *payments, *customers, *catalogue, *change]
          deny: *upward
        room-renewals:
          files: ["**/service/internal/renewals/**"]
          list-mode: lax
          allow: [&renewals rondo/service/internal/renewals, *lifecycle, *items, *memberships, *ledger, *orders, *payments, *customers, *hooks, *catalogue, *change]
          deny: *upward
        room-subscriptions:
          files: ["**/service/internal/subscriptions/**"]
          list-mode: lax
          allow: [&subscriptions rondo/service/internal/subscriptions, *renewals, *lifecycle, *items, *memberships, *ledger, *orders, *payments, *customers, *hooks, *catalogue, *change]
          deny: *upward
        room-offers:
          files: ["**/service/internal/offers/**"]
          list-mode: lax
          allow: [rondo/service/internal/offers, *subscriptions, *renewals, *lifecycle, *items, *memberships, *ledger, *orders, *payments, *customers, *hooks, *catalogue, *change]
          deny: *upward
        room-outlook:
          files: ["**/service/internal/outlook/**"]
          list-mode: lax
          allow: [&outlook rondo/service/internal/outlook, *subscriptions, *renewals, *lifecycle, *items, *memberships, *ledger, *orders, *payments, *customers, *hooks, *catalogue, *change]
          deny: *upward
        room-processing:
          files: ["**/service/internal/processing/**"]
          list-mode: lax
          allow: [&processing rondo/service/internal/processing, *outlook, *subscriptions, *renewals, *lifecycle, *items, *memberships, *ledger, *orders, *payments, *customers, *hooks, *catalogue, *change]
          deny: *upward
        room-messages:
          files: ["**/service/internal/messages/**"]
          list-mode: lax
          allow: [&messages rondo/service/internal/messages, *processing, *subscriptions, *renewals, *lifecycle, *items, *memberships, *ledger, *orders, *payments, *customers, *hooks, *catalogue, *change]
          deny: *upward
        room-transfer:
          files: ["**/service/internal/transfer/**"]
          list-mode: lax
          allow: [&transfer rondo/service/internal/transfer, *messages, *processing, *subscriptions, *renewals, *lifecycle, *items, *memberships, *ledger, *orders, *payments, *customers, *hooks, *catalogue, *change]
          deny: *upward
        room-checkout:
          files: ["**/service/internal/checkout/**"]
          list-mode: lax
          allow: [rondo/service/internal/checkout, *processing, *outlook, *subscriptions, *renewals, *lifecycle, *items, *memberships, *ledger, *orders, *payments, *customers, *hooks, *catalogue, *change]
          deny: *upward
        room-staff:
          files: ["**/service/internal/staff/**"]
          list-mode: lax
          allow: [rondo/service/internal/staff, *change]
          deny: *upward
        room-privacy:
          files: ["**/service/internal/privacy/**"]
          list-mode: lax
          allow: [rondo/service/internal/privacy, *lifecycle, *items, *memberships, *ledger, *orders, *payments, *customers, *catalogue, *change]
          deny: *upward
        room-upgrade:
          files: ["**/service/internal/upgrade/**"]
          list-mode: lax
          allow: [rondo/service/internal/upgrade, *items, *memberships, *ledger, *orders, *payments, *customers, *catalogue, *change]
          deny: *upward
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
