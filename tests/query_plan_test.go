package tests

import (
	"context"
	"testing"
	"time"

	"rondo/resources"
	"rondo/service/access"
	"rondo/service/filter"
	"rondo/store"
)

func TestTheCommonQueriesAreServedByAnIndex(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.subscribeMany(50)
		db := s.openStore()
		planner, _ := db.(interface {
			Plan(context.Context, store.Query) (store.Plan, error)
		})
		by := func(name, value string) store.Cond {
			cond, refusal := filter.Parse(access.System, resources.Subscriptions, name, value)
			equal(t, name, refusal, nil)
			return cond
		}
		subscriptions := func(where store.Cond, sort ...store.Order) store.Query {
			return store.Query{Kind: resources.Subscriptions, Where: where, Sort: sort, Limit: 10}
		}
		now, nextRun, dueAt := time.Date(2027, 2, 1, 0, 0, 0, 0, time.UTC), store.Order{Field: "next_run_at"}, []store.Order{{Field: "due_at"}}
		due := store.Compare{Field: "due_at", Op: store.AtMost, Value: now}
		for name, q := range map[string]store.Query{
			"a customer's":        subscriptions(store.Eq("customer_id", "x")),
			"their items":         {Kind: resources.SubscriptionItems, Where: store.Eq("order_subscription_id", "x"), Limit: 10},
			"by source order":     subscriptions(by("source_order_id_eq", "x")),
			"by email":            subscriptions(by("customer_email_eq", "bob@example.com")),
			"by status":           subscriptions(by("status_eq", "active"), nextRun),
			"by status, reversed": subscriptions(by("status_eq", "active"), store.Order{Field: "next_run_at", Desc: true}),
			"a later page":        subscriptions(store.After([]store.Order{{Field: "id"}}, []any{"x"})),
			"a later sorted page": subscriptions(store.And{by("status_eq", "active"), store.After([]store.Order{nextRun, {Field: "id"}}, []any{now, "x"})}, nextRun),
			"due subscriptions":   subscriptions(due, dueAt...),
			"due deliveries":      {Kind: resources.Deliveries, Where: store.And{store.Eq("lane", "x"), due}, Sort: dueAt, Limit: 10},
			"due payments":        {Kind: resources.PaymentAttempts, Where: store.And{store.Eq("payment_gateway_id", "x"), due}, Sort: dueAt, Limit: 10},
		} {
			plan, err := planner.Plan(t.Context(), q)
			if must(t, err); plan.Scans || plan.Sorts {
				t.Errorf("%s: %+v", name, plan)
			}
		}
		plan, err := planner.Plan(t.Context(), subscriptions(by("frequency_eq", "weekly")))
		must(t, err)
		equal(t, "a query without an index is seen to scan: "+plan.Text, plan.Scans, true)
	})
}
