package random

import (
	"maps"
	"slices"
)

// rounding is how far the shop's whole cents may be from the model's fractions in one step.
const rounding worth = 4000

// checkWorth holds that what the customer has received and is owed is worth what they paid and were given: no more, and no less.
func (g *game) checkWorth() {
	owed := g.after.credit() - g.after.carried()
	for _, o := range g.unpaid() {
		owed += o.creditUsed() - o.carriedIn()
	}
	paid := g.bank.paid() - g.paidBefore
	gap := g.has + cents(owed) - cents(paid+g.given)
	if !near(gap, 0, rounding) {
		g.t.Fatalf("the customer has received %d and is owed %d, but has paid %d and was given %d", g.has/cents(1), owed, paid, g.given)
	}
	g.has -= gap
}

// checkPayments holds that the bank has the money of each order that stands, less its refunds, and of no other.
func (g *game) checkPayments() {
	for _, o := range g.orders {
		var want int64
		if o.was == standing {
			want = o.total() - o.refunded
		}
		p := g.bank.payment(o.ID)
		if p.cost() != want || p.refunded != number(o.resource, "refunded_amount_cents") {
			g.t.Fatalf("the bank has %+v for %s", p, o)
		}
		if g.AutoCapture && want > 0 && !p.captured {
			g.t.Fatalf("this is placed, and not captured: %s", o)
		}
	}
}

// checkCarry holds that an amount is left to the next order just if it is below the minimum, and that the next which costs something takes it.
func (g *game) checkCarry(made []*order) {
	for _, o := range made {
		all := o.own() + o.carriedIn()
		if small := all < g.Minimum && o.kind != firstOrder && !g.SetsTotal; small && o.total() > 0 || !small && o.total() != all {
			g.t.Fatalf("with a minimum of %d, %d should not be charged so: %s", g.Minimum, all, o)
		}
		if o.own() == 0 && o.carriedIn() > 0 || o.own() > 0 && len(made) == 1 && o.was != reversed && g.after.carried() != o.carriedOut() {
			g.t.Fatalf("%d were carried, and %d are after %s", g.before.carried(), g.after.carried(), o)
		}
		if o.carriedIn() > 0 && o.total() > 0 {
			g.seen[aCarry]++
		}
	}
}

// checkTime holds that no time is paid for twice, lost, or had for nothing, and that a term is as long as was agreed.
func (g *game) checkTime() {
	if want := g.timeline.end(g.now); !latest(g.after.paidThrough(), g.now).Equal(want) {
		g.t.Fatalf("paid time should end at %s", want)
	}
	if left := number(g.after.resource, "runs_remaining"); g.term != nil && left != *g.term && !g.after.is("cancelled") {
		g.t.Fatalf("%d runs of the term should be left, not %d", *g.term, left)
	}
}

// checkMembership holds that the customer is a member just while a seat of gold is paid for.
func (g *game) checkMembership() {
	current := slices.DeleteFunc(slices.Concat(g.timeline, g.earlierTime).after(g.now), func(p *period) bool { return p.from.After(g.now) })
	paid := slices.ContainsFunc(current, func(p *period) bool { return p.isGold() })
	member := g.merchant.One("/api/memberships").Text("status") == "active"
	// It waits for a charge in flight, and for up to a minute after a run has found no stock.
	waits := slices.ContainsFunc(g.unpaid(), (*order).inFlight) || g.shortAt.Equal(g.now)
	if member != paid && !current.blurred() && (paid || !waits) {
		g.t.Fatalf("is a member: %v; has paid to be one: %v", member, paid)
	}
}

// checkConservation holds that every unit of stock and of usage is in one place.
func (g *game) checkConservation(m move) {
	for sku, delivered := range g.delivered {
		if sent := g.taken(sku); g.after.stock[sku]+sent != delivered {
			g.t.Fatalf("of %d %s, %d are in stock and %d in orders", delivered, sku, g.after.stock[sku], sent)
		}
	}
	if billed := g.billedCalls(); billed+g.after.unbilled()+g.forgiven != g.reported {
		g.t.Fatalf("of %d calls, %d are billed, %d unbilled and %d forgiven", g.reported, billed, g.after.unbilled(), g.forgiven)
	}
	if g.after.is("cancelled") && !g.before.is("cancelled") && g.after.unbilled() > 0 && !m.writesOff {
		g.t.Fatalf("the subscription has ended, and its usage was not billed")
	}
	if sent := g.units(mug); sent > g.gifts {
		g.t.Fatalf("%d mugs were given, and %d sent", g.gifts, sent)
	}
}

// checkLines holds that an order has the items that were asked for.
func (g *game) checkLines(o *order) {
	for _, item := range g.before.items {
		if sku := item.Text("sku_code"); sku != calls && o.units[sku] != number(item, "quantity") {
			g.t.Fatalf("the item has %s %s: %s", item.Text("quantity"), sku, o)
		}
	}
}

// checkPreview holds that the run which has just fallen due is the one that was shown, or that there was none if none was.
func (g *game) checkPreview(preview *resource, known int) {
	made := slices.DeleteFunc(slices.Clone(g.orders[known:]), func(o *order) bool { return o.kind != renewal })
	if preview.ID == "" || instant(preview, "run_at").After(g.now) {
		if len(made) > 0 {
			g.t.Fatalf("the preview had no run until %q: %s", preview.Text("run_at"), made[0])
		}
		return
	}
	g.seen[aPreview]++
	if len(made) != 1 {
		g.t.Fatalf("the preview had a run at %s, and %d were made", preview.Text("run_at"), len(made))
	}
	units := map[string]int64{}
	items, _ := preview.Attributes["items"].([]any)
	for _, item := range items {
		attributes, _ := item.(map[string]any)
		shown := &resource{Attributes: attributes}
		units[shown.Text("sku_code")] += number(shown, "quantity")
	}
	mayChange := g.Hooked || g.SetsTotal
	if said := preview.Text("amount_may_change") == "true"; said != mayChange {
		g.t.Fatalf("the preview has amount_may_change %v", said)
	}
	if o := made[0]; !maps.Equal(units, o.units) || number(preview, "total_amount_with_taxes_cents") != o.total() && !mayChange || preview.Text("run_at") != o.Text("created_at") {
		g.t.Fatalf("the preview had %v for %s at %s: %s", units, preview.Text("total_amount_with_taxes_cents"), preview.Text("run_at"), o)
	}
}

// checkRights holds a customer's request to the outcomes that customer_actions allows, whatever it sent.
func (g *game) checkRights(m move) {
	before, after := g.before, g.after
	changed := func(attribute string) bool { return before.Text(attribute) != after.Text(attribute) }
	sooner := func(end string) bool {
		return changed(end) && !after.time(end).IsZero() && (before.time(end).IsZero() || after.time(end).Before(before.time(end)))
	}
	stopped := func(reason string) bool { return changed("status") && after.Text("status_reason") == reason }
	ran := changed("occurrencies") || changed("errors_count")
	emptied := m.editsItems && before.inStock() && !after.inStock()
	needs := map[string]bool{
		"cancel":           stopped("requested") || sooner("cancel_at") || sooner("expires_at") || after.lastRun() < before.lastRun() && !after.is("cancelled"),
		"pause":            stopped("paused") || emptied && g.OutOfStock == "deactivate",
		"skip":             emptied && g.OutOfStock != "deactivate",
		"change_frequency": changed("frequency"),
	}
	if m.right != "" && before.String() != after.String() {
		needs[m.right] = true
	}
	for right, needed := range needs {
		if needed && !g.lets(right) {
			g.t.Fatalf("the customer has done what needs the action %q", right)
		}
	}
	moves := slices.ContainsFunc([]string{"skip", "reschedule", "run_now", "change_frequency"}, g.lets)
	if before.is("active") && after.is("active") && changed("next_run_at") && !moves && !ran {
		g.t.Fatalf("the customer has moved the next run")
	}
	if end := after.time("expires_at"); !g.shopsEnd.IsZero() && (end.IsZero() || end.After(g.shopsEnd)) {
		g.t.Fatalf("the customer has put off the merchant's end date, %s", g.shopsEnd)
	}
	if before.item(basic, gold, tea, jam, calls) != nil && after.item(basic, gold, tea, jam, calls) == nil && !ran && !after.is("cancelled") {
		g.t.Fatalf("the customer has kept only the gift")
	}
	owes := after.unbilled() > 0 || len(g.unpaid()) > 0
	if owes && before.has("customer_payment_source") && !after.has("customer_payment_source") {
		g.t.Fatalf("the customer has taken the card away while something is owed")
	}
}
