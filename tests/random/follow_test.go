package random

import (
	"slices"
	"time"
)

// follow brings the model up to date with the orders of a step, and holds each to the model's prices and periods.
// It returns the orders that are new.
func (g *game) follow(m move, accepted bool) (made []*order) {
	var bought, restored []*order
	var charge *order
	for _, shown := range g.ordersSince(g.before.at) {
		o := g.known(shown.ID)
		if o == nil && g.earlier[shown.ID] {
			continue
		}
		if o == nil {
			o = g.meet(shown, m)
			made = append(made, o)
		}
		o.shownOrder = shown
		if o.was == unpaid && o.Text("placed_at") != "" {
			g.paid(o)
			if o.kind == proration {
				charge = o
			} else if o.kind != usageBill {
				bought = append(bought, o)
			}
		}
		switch refunded := g.bank.payment(o.ID).refunded; {
		case o.was != reversed && o.state() == reversed:
			g.reverse(o)
		case o.was == reversed && o.state() == standing:
			g.restore(o)
			restored = append(restored, o)
		case o.was == standing && refunded > o.refunded:
			g.followRefund(o, refunded)
		}
	}
	for _, o := range restored {
		g.giveTimeBack(o, bought)
	}
	g.followPause(bought)
	g.followTime(bought)
	takenBack := g.followTakingBack()
	if m.wish != nil && accepted {
		g.followChange(*m.wish, charge, takenBack)
	}
	return made
}

// meet prices an order that the model has not seen.
func (g *game) meet(shown shownOrder, m move) *order {
	o := &order{shownOrder: shown, kind: g.kindOf(shown, m), was: unpaid, inTerm: g.term != nil, answers: map[string]answer{}}
	g.orders = append(g.orders, o)
	if meter := g.before.item(calls); meter != nil {
		o.meter = meter.ID
	}
	switch o.kind {
	case proration:
		o.goods = cents(number(shown.resource, "subtotal_amount_cents")) // followChange judges it.
	case usageBill:
		g.seen[aUsageBill]++
		g.price(o, g.settings, g.before.Text("frequency"))
		g.bills = append(g.bills, o)
	default:
		g.price(o, g.settings, g.before.Text("frequency"))
		g.checkLines(o)
	}
	if o.kind == firstOrder && m.trial {
		o.goods, o.seat, o.length, g.couponWaits, o.coupon = 0, 0, trialSpan, o.coupon, false
	}
	if shown.Text("placed_at") == "" {
		g.seen[aDecline]++
	}
	g.checkHook(o)
	want := *o
	g.takeBanksPrices(&want)
	if got := cents(o.own() + o.creditUsed()); !near(got, want.cost(g.settings), rounding) {
		g.t.Fatalf("the %s should cost %d thousandths of a cent: %s", o.kind, want.cost(g.settings), shown)
	}
	return o
}

func (g *game) kindOf(o shownOrder, m move) kind {
	switch {
	case len(o.Relationships["order_subscription"].Data) == 0:
		return firstOrder
	case len(o.units) == 1 && o.units[calls] > 0 && len(g.merchant.Get("/api/recurring_order_copies?filter[q][target_order_id_eq]="+o.ID).Data) == 0:
		return usageBill
	case m.wish != nil:
		return proration
	}
	return renewal
}

func (g *game) paid(o *order) {
	o.was = standing
	if g.takeBanksPrices(o) {
		g.seen[aSetTotal]++
	}
	g.has += o.cost(g.settings)
	if o.kind == proration {
		g.has -= o.goods // followChange adds what the change is worth.
	}
	if o.kind != renewal {
		return
	}
	g.seen[aRenewal]++
	g.retried, g.pausedPastDue = nil, false
	made := instant(o.resource, "created_at")
	if g.broughtFrom.Before(made) && !g.broughtFrom.IsZero() {
		g.broughtFrom, g.earlyBills = g.broughtFrom.Add(o.length), nil
	}
	g.earlyBills = slices.Concat(g.earlyBills, g.bills, []*order{o})
	if !g.broughtFrom.After(made) {
		g.broughtFrom, g.earlyBills = time.Time{}, nil
	}
	g.bills = nil
	if g.term != nil {
		*g.term--
	}
}

// followPause lets the extend policy give back the paid time that a pause took.
func (g *game) followPause(bought []*order) {
	wasPaused := g.before.is("inactive") || g.before.is("pending") && g.paused
	g.paused = g.after.is("inactive") || g.after.is("pending") && wasPaused
	if g.paused && !wasPaused {
		g.pausedAt = g.before.at
	}
	resumed := wasPaused && (!g.paused || len(bought) > 0 || g.before.Text("errors_count") != g.after.Text("errors_count"))
	was := g.before.paidThrough()
	if !resumed || g.ResumePolicy != "extend" || !was.After(g.pausedAt) {
		return
	}
	end := g.after.paidThrough()
	for _, o := range bought {
		end = end.Add(-o.length)
	}
	if most := was.Add(g.now.Sub(g.pausedAt)); end.After(latest(most, g.now)) || end.Before(was) && was.After(g.now) {
		g.t.Fatalf("after the pause, paid time should end between %s and %s", was, most)
	}
	g.timeEdits++
	g.timeline = g.timeline.after(g.pausedAt).blur(g.now, end).after(g.now)
}

// followTime gives each order that was paid one whole period, from the end of what was paid before.
// A late payment, or one on resuming or after a wait for stock, may also cover time that has passed. Goods that are sent on resuming last only until the next date.
func (g *game) followTime(bought []*order) {
	for i, o := range bought {
		paidAt := instant(o.resource, "placed_at")
		earliest := g.timeline.end(time.Time{})
		p := o.period(latest(earliest, paidAt))
		p.blurred = o.length == trialSpan
		shown := g.after.paidThrough()
		for _, later := range bought[i+1:] {
			shown = shown.Add(-later.length)
		}
		outOfTurn := paidAt.After(instant(o.resource, "created_at")) || !g.before.is("active") || g.awaitsStock || i > 0
		switch {
		case outOfTurn && ships(o.plan.sku) && i < len(bought)-1 && !shown.After(paidAt):
			continue // Goods keep their dates, which passed while the charge waited.
		case !outOfTurn || !shown.Before(p.to) || !shown.After(paidAt):
		case ships(o.plan.sku) || o.plan.sku == "":
			p.to, p.blurred = shown, true
		case !shown.Add(-o.length).Before(earliest):
			p.move(shown.Sub(p.to))
		}
		g.timeline = append(g.timeline, p)
		g.timeEdits++
	}
}

// followChange gives the customer what a prorated change asked for, at the model's worth of it.
func (g *game) followChange(w wish, charge *order, takenBack int64) {
	g.timeEdits++
	left := g.timeline.after(g.now)
	credit := g.after.credit() - g.before.credit() + takenBack
	settled := -cents(credit)
	if charge != nil {
		g.seen[aCharge]++
		settled, credit, charge.restarts = charge.goods, 0, w.restart
	} else if credit > 0 {
		g.seen[aCredit]++
	}
	payers := left.payers()
	for _, o := range payers {
		o.gaveAtMost += credit
		if len(payers) == 1 {
			o.gaveAtLeast += credit
		}
	}
	if left.blurred() {
		g.followBlurredChange(w, left, settled)
	} else {
		g.followExactChange(w, left, payers)
	}
	for _, p := range g.timeline.after(g.now) {
		if charge != nil {
			p.payers = append(p.payers, charge)
		}
		if len(left) > 1 { // What one period gives back may pay for another.
			p.payers = append(p.payers, payers...)
		}
	}
	if w.restart && g.term != nil {
		g.term = new(number(g.after.resource, "runs_remaining"))
	}
}

func (g *game) followExactChange(w wish, left timeline, payers []*order) {
	for _, p := range left {
		g.has += p.grant(w, g.now)
	}
	if !w.restart {
		return
	}
	price := w.price * worth(w.quantity)
	g.has += price
	g.timeline = timeline{{
		from: g.now, to: g.now.Add(lengths[w.plan.frequency]), seats: slices.Repeat([]seat{{w.plan, w.price}}, w.quantity),
		pot: price, payers: payers, changed: true,
	}}
}

// followBlurredChange holds a change to bounds: it gives back no more than was paid, and costs no more than the new seats do.
func (g *game) followBlurredChange(w wish, left timeline, settled worth) {
	g.seen[aBlurred]++
	end, regular := left.end(g.now), lengths[w.plan.frequency]
	dearest := (w.price*worth(w.quantity)).share(end.Sub(g.now), regular) * 8 / 7
	if w.restart {
		dearest = w.price * worth(w.quantity)
		end = g.now.Add(regular)
	}
	if settled > dearest+rounding || -settled > left.pot()+rounding {
		g.t.Fatalf("the change came to %d thousandths of a cent, not between %d and %d", settled, -left.pot(), dearest)
	}
	g.has += settled
	g.timeline = left.blur(g.now, end)
	g.timeline[0].pot += settled
}
