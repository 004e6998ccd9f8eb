package random

import (
	"slices"
	"time"
)

// startPaid gives the shop a subscriber who has paid elsewhere. Whatever they change, they get no credit, and their first order is on their date, at the full price.
func (g *game) startPaid() {
	m, chosen, quantity := g.merchant, plan{g.pick(basic, gold), g.pick(frequencies...)}, g.count(2, 4)
	until := g.now.Add(g.hours(1, 40*24)).Truncate(time.Minute)
	customer := m.Create("customers", fields{"email": "paid@example.com"})
	subscription := m.Create("order_subscriptions", fields{
		"customer": customer, "market": g.market.Market, "frequency": g.pick(frequencies...),
		"starts_at": stamp(g.now.Add(-g.hours(0, 100*24))), "_paid_through_at": stamp(until),
	})
	item := m.Create("order_subscription_items", fields{"order_subscription": subscription, "subscription_plan": g.plans[chosen], "quantity": quantity})
	m.Update(subscription, fields{"_activate": true})
	member := m.One("/api/memberships?filter[q][customer_id_eq]=" + customer.ID)
	if isMember := instant(member, "expires_at").Equal(until); isMember != (chosen.sku == gold) {
		g.t.Fatalf("a subscriber to %v is a member until %q", chosen, member.Text("expires_at"))
	}

	g.setClock(g.now.Add(until.Sub(g.now) / 2).Truncate(time.Second))
	offline := m.One("/api/payment_methods?filter[q][payment_source_type_eq]=wire_transfers")
	m.Update(subscription, fields{"payment_method": offline})
	quantity -= g.count(0, 1)
	m.Update(item, fields{"quantity": quantity, "_prorate": true})
	if credit := number(m.One(subscription.Path()), "credit_amount_cents"); credit != 0 {
		g.t.Fatalf("time that was paid for elsewhere has become credit of %d", credit)
	}

	g.setClock(until.Add(time.Hour))
	orders := m.Get(subscription.Path() + "/orders").Data
	early := slices.ContainsFunc(orders, func(o *resource) bool { return !instant(o, "created_at").Equal(until) })
	if len(orders) != 1 || early || !g.Hooked && number(orders[0], "subtotal_amount_cents") != quantity*chosen.price() {
		g.t.Fatalf("%d of %v, paid through %s, have had these orders: %v", quantity, chosen, stamp(until), orders)
	}
	g.seen[aPaidStart]++
	g.run("verify")
}
