package tests

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

func (s *storm) walk(path string, each func(*resource)) {
	for next := path + "&page[size]=200&page[after]="; next != ""; {
		page := s.Get(strings.TrimPrefix(next, s.url))
		for _, r := range page.Data {
			each(r)
		}
		next = page.Links["next"]
	}
}

func (s *storm) check(subscriptions, cycles int) {
	for _, news := range s.late {
		s.tellShop(news)
	}
	s.jump(time.Date(2027, time.Month(1+cycles), 20, 0, 0, 0, 0, time.UTC))
	s.checkMoney()
	s.checkCycles(subscriptions, cycles)
	s.checkPlatform(subscriptions/pairShare, cycles)
	s.checkSessions()
	s.checkRefunds()
	s.checkDisputes()
	s.checkEvents(subscriptions * cycles)
	mentions(s.t, s.verified(), "unknown: 0")
	s.note("gateway calls", len(s.gateway.seen()))
	s.note("gateway keys", s.gateway.keys())
}

// checkMoney holds that each order has one authorization that stands at the gateway, by a call or on its page, and one capture.
func (s *storm) checkMoney() {
	ledger, orders := map[string]int{}, map[string]int{}
	// After a restore, a key may come again for an order that was made afresh.
	lastOrderOf := map[string]string{}
	for _, call := range s.gateway.seen() {
		lastOrderOf[call.key] = call.order.ID
	}
	for _, call := range s.gateway.ledger {
		amount := any(call.amount())
		if call.card == platformsCard && call.op == "authorize" {
			amount = platformsTotal(call)
		}
		ledger[fmt.Sprint(lastOrderOf[call.key], " ", call.op, " ", amount)]++
	}
	for _, page := range s.provider.pages {
		if !page.voided {
			ledger[fmt.Sprint(page.orderID, " authorize ", page.amount)]++
		}
	}
	s.walk("/api/orders?fields[orders]=payment_status,total_amount_with_taxes_cents", func(o *resource) {
		if slices.ContainsFunc(s.refunded, func(r *resource) bool { return r.ID == o.ID }) {
			has(s.t, o, "payment_status=partially_refunded")
		} else {
			has(s.t, o, "payment_status=paid")
		}
		orders[o.ID+" authorize "+o.Text("total_amount_with_taxes_cents")]++
		orders[o.ID+" capture "+o.Text("total_amount_with_taxes_cents")]++
	})
	equal(s.t, "the gateway's ledger against the orders", ledger, orders)
}

func (s *storm) checkCycles(subscriptions, cycles int) {
	renewals, pairs := subscriptions*cycles, subscriptions/pairShare // As many are beside a platform.
	equal(s.t, "target orders", s.count("/api/orders?filter[q][order_subscription_id_present]=true"), renewals+2*pairs*cycles)
	equal(s.t, "subscriptions with every cycle", s.count(fmt.Sprint("/api/order_subscriptions?filter[q][occurrencies_eq]=", cycles)), subscriptions+3*pairs)
	has(s.t, s.One("/api/stock_items"), fmt.Sprint("quantity=", 1_000_000-renewals))
}

func (s *storm) checkEvents(renewals int) {
	reached, events := map[string]bool{}, 0
	s.walk("/api/event_callbacks?fields[event_callbacks]=event&fields[events]=name&include=event", func(d *resource) {
		reached[d.Relationships["event"].Data[0].ID] = s.delivered[d.ID]
	})
	s.walk("/api/events?fields[events]=name&filter[q][created_at_gteq]=2027-02-01", func(e *resource) {
		if events++; !reached[e.ID] {
			s.t.Fatalf("%s %s never reached the receiver", e.Text("name"), e.ID)
		}
	})
	equal(s.t, "there are at least 10 events a renewal", events >= 10*renewals, true)
	s.note("events", events)
}

// checkSessions holds that each session which was paid has gone to its order or been voided, as the gateway has it, and has said so once.
func (s *storm) checkSessions() {
	for id, page := range s.provider.pages {
		session := s.One("/api/payment_sessions/" + id)
		status, verb := "completed", "complete"
		if page.voided {
			status, verb = "voided", "void"
		}
		has(s.t, session, "status="+status)
		s.wantOnce(session, verb)
		s.note("sessions "+status, 1)
	}
	for _, cart := range s.checkedOut {
		s.wantOnce(cart, "place")
		has(s.t, s.onlySubscription(cart), "status=active")
	}
}

func (s *storm) checkRefunds() {
	given := map[string][]string{}
	for _, refund := range s.provider.refunds {
		given[refund.orderID] = append(given[refund.orderID], fmt.Sprint(refund.amount))
	}
	equal(s.t, "orders with refunds", len(given), len(s.refunded))
	for _, o := range s.refunded {
		equal(s.t, "the gateway's refunds", given[o.ID], words("730 730"))
		equal(s.t, "the order's refunds", column(s.of(o, "refunds"), "amount_cents"), words("730 730"))
		has(s.t, s.onlySubscription(o), "status=active paid_through_at=2027-08-08T00:00:00.000Z")
	}
	s.note("partial refunds", len(s.provider.refunds))
}

func (s *storm) checkDisputes() {
	for outcome, want := range map[string]struct{ verb, order, paidThrough string }{
		"won":  {"win", "disputed=false", "2028-01-01T00:00:00.000Z"},
		"lost": {"lose", "disputed=true", ""},
	} {
		for _, o := range s.disputed[outcome] {
			disputes, subscription := s.Get("/api/disputes?filter[q][order_id_eq]="+o.ID).Data, s.onlySubscription(o)
			equal(s.t, "the order's disputes", column(disputes, "status"), []string{outcome})
			for _, d := range disputes {
				equal(s.t, "the dispute's events", s.history(d), []string{"create", want.verb})
			}
			has(s.t, s.fresh(o), want.order)
			has(s.t, subscription, "status=inactive status_reason=disputed paid_through_at="+want.paidThrough)
			s.wantOnce(subscription, "deactivate")
			s.note("disputes", 1)
		}
	}
}

func (s *storm) onlySubscription(o *resource) *resource {
	all := s.of(o, "order_subscriptions")
	if len(all) != 1 {
		s.t.Fatalf("order %s has %d subscriptions", o.Text("number"), len(all))
	}
	return all[0]
}

func (s *storm) wantOnce(r *resource, verb string) {
	equal(s.t, "events "+r.Type+"."+verb, s.count("/api/events?filter[q][name_eq]="+r.Type+"."+verb+"&filter[q][resource_id_eq]="+r.ID), 1)
}
