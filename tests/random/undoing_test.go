package random

import (
	"slices"
	"time"
)

// reverse takes from the customer all that is left of an order.
func (g *game) reverse(o *order) {
	wasPaid := o.was == standing
	o.was = reversed
	g.couponWaits = g.couponWaits || o.coupon && o.kind != firstOrder
	g.giveCallsBack(o, o.units[calls])
	if !wasPaid {
		return
	}
	g.seen[aReversal]++
	g.has -= o.worthLeft()
	if o.kind == renewal && o.inTerm && g.term != nil && !g.after.is("cancelled") {
		*g.term++
	}
	o.timeBefore, o.disputedAt = g.timeline.clone(), g.now
	if left := g.timeline.after(g.now); slices.Contains(left.payers(), o) && !left.changed() {
		g.timeline = left.without(o).closeUp(g.now)
		g.timeEdits++
	} else {
		g.takeSomeTimeBack(o)
	}
	o.timeEdits = g.timeEdits
}

// takeSomeTimeBack holds to bounds what an order that is undone, wholly or in part, leaves of the paid time. What others paid for is kept.
func (g *game) takeSomeTimeBack(o *order) {
	g.timeEdits++
	left := g.timeline.after(g.now)
	if !slices.Contains(left.payers(), o) && o.kind != proration {
		g.timeline = g.timeline.without(o)
		return
	}
	end := latest(g.after.paidThrough(), g.now)
	var kept time.Duration
	for _, p := range left {
		if !p.paidBy(o) && !p.blurred {
			kept = max(kept, p.left(g.now))
		}
	}
	if end.Sub(g.now) < kept || end.After(left.end(g.now)) && !g.mayBringTimeBack(o) {
		g.t.Fatalf("after the reversal, paid time should end between %s and %s", g.now.Add(kept), left.end(g.now))
	}
	if o.kind == proration {
		left = g.timeline
	}
	g.timeline = left.blur(g.now, end)
	g.timeline[0].pot = g.moneyIn(g.timeline.payers())
	g.timeline = g.timeline.after(g.now)
	if end.After(g.now) && !slices.ContainsFunc(g.orders, func(o *order) bool { return o.was == standing }) {
		g.t.Fatalf("no order stands, and yet time is paid for")
	}
}

// mayBringTimeBack reports whether undoing an order may bring back what it had replaced. A new period that has been renewed stays.
func (g *game) mayBringTimeBack(o *order) bool {
	renews := func(later *order) bool { return later.kind == renewal && later.was == standing }
	return o.kind == proration && (!o.restarts || !slices.ContainsFunc(g.orders[slices.Index(g.orders, o):], renews))
}

// moneyIn is the most that can still be given back of what some orders have paid.
func (g *game) moneyIn(orders []*order) (sum worth) {
	for _, o := range orders {
		if o.was == standing {
			sum += o.goods - o.refundedShare(o.goods) - cents(o.gaveAtLeast)
		}
	}
	return sum
}

// movements adds up the credit that has moved for some reasons.
func (g *game) movements(reasons string) (sum int64) {
	for _, movement := range g.merchant.Get(g.after.Path() + "/credit_movements?page[size]=200&filter[q][reason_in]=" + reasons).Data {
		sum += number(movement, "amount_cents")
	}
	return sum
}

// followTakingBack returns the credit that the shop has just taken back, as it was made of money that the customer has had back.
// It is negative where a dispute that is won has restored some.
func (g *game) followTakingBack() (taken int64) {
	var least, most int64
	for _, o := range g.orders {
		least, most = least+o.lostAtLeast, most+o.lostAtMost
		if o.was == reversed {
			least, most = least+o.gaveAtLeast, most+o.gaveAtMost
		}
	}
	if most == 0 && g.takenBack == 0 {
		return 0
	}
	all := -g.movements("reversed,restored")
	g.creditWasSet = g.creditWasSet && all < least
	if all > most || all < least && g.after.credit() > 0 && !g.creditWasSet {
		g.t.Fatalf("%d of credit was taken back, not between %d and %d", all, least, most)
	}
	taken, g.takenBack = all-g.takenBack, all
	g.has += cents(taken)
	return taken
}

// followRefund takes from the customer the share of an order that the bank has newly refunded.
func (g *game) followRefund(o *order, refunded int64) {
	g.seen[aPartialRefund]++
	part, whole := refunded-o.refunded, o.total()-o.refunded
	g.has -= o.worthLeft()
	o.refunded = refunded
	g.has += o.worthLeft()
	least, most := o.gaveAtLeast*part/whole, min(o.gaveAtMost*part/whole+1, o.gaveAtMost)
	o.lostAtLeast, o.lostAtMost = o.lostAtLeast+least, o.lostAtMost+most
	o.gaveAtLeast, o.gaveAtMost = max(o.gaveAtLeast-least-1, 0), o.gaveAtMost-most+min(most, 1)
	g.giveCallsBack(o, o.refundedCalls())
	g.shortenTime(o, part, whole)
}

// shortenTime takes a share off the end of the time that an order has paid for.
func (g *game) shortenTime(o *order, part, whole int64) {
	left := g.timeline.after(g.now)
	i := slices.IndexFunc(left, func(p *period) bool { return p.paidBy(o) })
	if i < 0 || left.changed() || left[i].blurred {
		g.takeSomeTimeBack(o)
		return
	}
	g.timeEdits++
	left[i].shorten(part, whole)
	g.timeline = left.closeUp(g.now)
	if gap := latest(g.after.paidThrough(), g.now).Sub(g.timeline.end(g.now)); gap.Abs() <= time.Second { // Each refund rounds to the second.
		left[i].to = left[i].to.Add(gap)
		for _, later := range left[i+1:] {
			later.move(gap)
		}
	}
}

// giveCallsBack has so many of an order's calls be billed no longer. They are forgiven if their item has left.
func (g *game) giveCallsBack(o *order, quantity int64) {
	if !g.after.hasItem(o.meter) && !g.before.hasItem(o.meter) {
		o.callsForgiven += quantity - o.callsBack
		g.forgiven += quantity - o.callsBack
	}
	o.callsBack = quantity
}

// restore gives the customer back what an order had bought, as its dispute is won.
func (g *game) restore(o *order) {
	o.was = standing
	g.has += o.worthLeft()
	g.couponWaits = g.couponWaits && (!o.coupon || o.kind == firstOrder)
	if o.kind == renewal && o.inTerm && g.term != nil && !g.before.is("cancelled") {
		*g.term--
	}
	g.gifts += o.units[mug] // It may have been sent again meanwhile.
	g.billCallsAgain(o)
	g.followCashedShare(o)
}

// followCashedShare takes the credit that an order's share of a changed item has become. It cannot be more than the order's money.
func (g *game) followCashedShare(o *order) {
	credit := g.movements("prorated") - g.proratedAtDispute
	if credit > 0 && g.timeEdits == o.timeEdits || cents(credit) > g.moneyIn([]*order{o})+rounding {
		g.t.Fatalf("winning the dispute of %s has given %d of credit", o, credit)
	}
	g.has -= cents(credit)
	o.gaveAtLeast, o.gaveAtMost = o.gaveAtLeast+credit, o.gaveAtMost+credit
}

// billCallsAgain takes back the calls that a dispute had made unbilled. Those that another order has billed since are made good with credit.
func (g *game) billCallsAgain(o *order) {
	again := o.callsBack - o.refundedCalls()
	o.callsBack -= again
	twice := again
	switch meter := g.before.item(calls); {
	case meter != nil && meter.ID == o.meter:
		twice = max(again-number(meter, "unbilled_usage"), 0)
	case o.callsForgiven >= again:
		o.callsForgiven -= again
		g.forgiven -= again
		return
	}
	g.forgiven -= twice
	if twice == 0 {
		return
	}
	credit := g.movements("overpaid") - g.overpaid
	g.overpaid += credit
	g.has -= cents(credit)
	least := cents(prices[weekly][calls] * twice)
	for _, other := range g.orders {
		switch {
		case other == o || other.meter != o.meter || other.units[calls] == 0:
		case other.callsBack > 0:
			least = 0
		default:
			least = min(least, other.callsCost*worth(min(twice, other.units[calls]))/worth(other.units[calls]))
		}
	}
	if cents(credit) < least-rounding || credit > prices[weekly][calls]*twice {
		g.t.Fatalf("%d calls are billed twice, and %d of credit was given for that", twice, credit)
	}
}

// giveTimeBack puts the paid time back as it was before an order's dispute. If more has happened to it since, that is held to bounds.
func (g *game) giveTimeBack(o *order, bought []*order) {
	if g.timeEdits == o.timeEdits {
		g.timeline = o.timeBefore
		g.timeEdits++
		return
	}
	g.timeEdits++
	if o.kind == usageBill {
		return
	}
	had, then, end := g.timeline.end(g.now), o.timeBefore.after(g.now), latest(g.after.paidThrough(), g.now)
	for _, settled := range bought { // The credit for its calls has paid it.
		end = latest(end.Add(-settled.length), g.now)
	}
	least, most := had, had.Add(o.length)
	if o.timeBefore.changed() || g.timeline.changed() || o.kind == proration {
		least, most = g.now, latest(had, then.end(g.now)).Add(o.timeBefore.end(o.disputedAt).Sub(o.disputedAt)+o.length)
	} else if i := slices.IndexFunc(then, func(p *period) bool { return p.paidBy(o) }); i >= 0 {
		least = had.Add(then[i].left(g.now))
	}
	if end.Before(least.Add(-time.Second)) || end.After(most) {
		g.t.Fatalf("after the dispute, paid time should end between %s and %s", least, most)
	}
	payers := slices.DeleteFunc(slices.Clone(g.orders), func(o *order) bool { return o.was != standing })
	g.timeline = timeline{{from: g.now, to: end, blurred: true, changed: true, pot: g.moneyIn(payers), payers: payers}}.after(g.now)
}
