package random

import (
	"maps"
	"slices"
	"time"
)

type kind string

const (
	firstOrder kind = "first order"
	renewal    kind = "renewal"
	usageBill  kind = "usage bill"
	proration  kind = "proration"
)

// order is what the model knows of an order.
type order struct {
	shownOrder
	kind kind
	// was is its state when the model last followed it.
	was state
	// goods is what its lines should cost after discounts, and seat the part of that for each unit of the main item.
	goods, seat worth
	plan        plan
	length      time.Duration
	// free and off are the free calls that it has had, and the amounts that were taken off its calls.
	free           int64
	off            worth
	coupon, inTerm bool
	// restarts is true of the charge for a change of frequency.
	restarts bool
	// meter is the id of the item whose usage it bills.
	meter string
	// gaveAtLeast and gaveAtMost bound the credit that prorations have made of its money, and lostAtLeast and lostAtMost
	// the credit that they had made of money which has since been refunded.
	gaveAtLeast, gaveAtMost, lostAtLeast, lostAtMost int64

	// refunded is the sum of its partial refunds.
	refunded int64
	// callsCost is what its calls should cost. callsBack of them no longer count as billed, and callsForgiven of those are not owed either.
	callsCost                worth
	callsBack, callsForgiven int64
	// timeBefore is the paid time as it was when the order was reversed, at disputedAt. timeEdits is the account's count just after.
	timeBefore timeline
	disputedAt time.Time
	timeEdits  int

	// answers has the bank's last one for each card. triedAfresh is when the last card was first tried.
	answers     map[string]answer
	lastCharge  charge
	triedAfresh time.Time
}

// refundedShare returns as much of an amount as the order's partial refunds are of its total.
func (o *order) refundedShare(amount worth) worth {
	return amount * worth(o.refunded) / worth(max(o.total(), 1))
}

func (o *order) refundedCalls() int64 {
	return int64(o.refundedShare(worth(2*o.units[calls]))+1) / 2
}

// worthLeft is what the customer has of the order after its partial refunds.
func (o *order) worthLeft() worth {
	credit := cents(o.creditUsed())
	return cents(o.own()-o.refunded) + credit - o.refundedShare(credit)
}

// account is the model of the customer's present subscription.
type account struct {
	orders   []*order
	timeline timeline
	// timeEdits counts what has happened to the timeline.
	timeEdits int
	// has is the worth of all that the customer has received, at the model's prices. given is the merchant's credit.
	has   worth
	given int64
	// paidBefore is what the bank had taken when the subscription began.
	paidBefore int64
	// bills are the usage bills since the last paid run.
	bills       []*order
	couponWaits bool
	// takenBack is the credit that was made of reversed orders and has been taken back. After creditWasSet by the merchant, more may wait.
	takenBack    int64
	creditWasSet bool
	// overpaid is the credit that was given for calls that were billed twice.
	overpaid int64
	disputes []*dispute

	// asked has the times of the customer's requests that led to a charge, and retried those of their declined retries.
	asked, retried             []time.Time
	pausedPastDue, awaitsStock bool
	// shortAt is when a run last found too little stock.
	shortAt time.Time

	reported, forgiven, gifts int64
	// term is the paid runs that are left, and shopsEnd the expires_at, if the merchant has set them.
	term     *int64
	shopsEnd time.Time
	pausedAt time.Time
	// paused stays true while a subscription that has been resumed waits for a card.
	paused bool
	// proratedAtDispute is the sum of the prorated credit before the last news of a dispute.
	proratedAtDispute int64
	// earlyBills are those of runs that the customer has brought forward from broughtFrom. They count until then.
	earlyBills  []*order
	broughtFrom time.Time
}

func (a *account) known(id string) *order {
	if i := slices.IndexFunc(a.orders, func(o *order) bool { return o.ID == id }); i >= 0 {
		return a.orders[i]
	}
	return nil
}

func (a *account) unpaid() []*order {
	return slices.DeleteFunc(slices.Clone(a.orders), func(o *order) bool { return o.was != unpaid })
}

func (a *account) unpaidRenewal() *order {
	if i := slices.IndexFunc(a.orders, func(o *order) bool { return o.was == unpaid && o.kind == renewal }); i >= 0 {
		return a.orders[i]
	}
	return nil
}

func (a *account) billedCalls() (n int64) {
	for _, o := range a.orders {
		n += o.units[calls] - o.callsBack
	}
	return n
}

// units counts a SKU in the orders that have not been reversed.
func (a *account) units(sku string) (n int64) {
	for _, o := range a.orders {
		if o.was != reversed {
			n += o.units[sku]
		}
	}
	return n
}

// taken counts the stock that orders hold. A refund brings no goods back, and a proration sends none.
func (a *account) taken(sku string) (n int64) {
	for _, o := range a.orders {
		if o.Text("status") != "cancelled" && o.kind != proration {
			n += o.units[sku]
		}
	}
	return n
}

// price works out what a new order should cost. The free calls and the amount discount are given once in a period.
func (a *account) price(o *order, s settings, frequency string) {
	bills := a.bills
	if !a.broughtFrom.Before(instant(o.resource, "created_at")) {
		bills = slices.Concat(a.earlyBills, bills)
	}
	free, off := int64(freeCalls), cents(s.AmountOff)
	for _, bill := range bills {
		if bill.was != reversed {
			free, off = max(free-bill.free, 0), max(off-bill.off, 0)
		}
	}
	o.free, o.length = min(free, o.units[calls]), lengths[frequency]
	var all, main, usage worth
	for sku := range maps.Keys(o.units) {
		line := s.net(o.unitPrice(frequency, sku) * o.units[sku])
		if sku == calls {
			line = s.net(prices[frequency][sku] * (o.units[sku] - o.free))
			usage = line
		}
		if slices.Contains(mainSKUs, sku) {
			o.plan, main = plan{sku, frequency}, line
		}
		all += line
	}
	o.goods = max(all-off, 0)
	if a.couponWaits && all > 0 {
		o.coupon, a.couponWaits = true, false
		o.goods = max(o.goods-cents(couponAmount), 0)
	}
	if usage > 0 {
		o.off = usage * ((all - o.goods) / 100) / (all / 100)
		o.callsCost = usage - o.off
	}
	if main > 0 {
		o.seat = main * (o.goods / 100) / (all / 100) / worth(o.units[o.plan.sku])
	}
}

// cost is what the customer should pay for an order, with the credit that it has used.
func (o *order) cost(s settings) worth {
	cost := o.goods + s.taxOn(o.goods-cents(o.creditUsed()))
	if o.kind != proration && slices.ContainsFunc(slices.Collect(maps.Keys(o.units)), ships) {
		cost += cents(postage)
	}
	return cost
}

// period returns the time that an order buys if that starts at t.
func (o *order) period(t time.Time) *period {
	quantity := int(o.units[o.plan.sku])
	return &period{
		from: t, to: t.Add(o.length), seats: slices.Repeat([]seat{{o.plan, o.seat}}, quantity),
		pot: o.seat * worth(quantity), payers: []*order{o},
	}
}
