package subscriptions

import (
	"cmp"
	"math"
	"slices"
	"time"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/items"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
)

// forever is the count of runs that have no end.
const forever = math.MaxInt32

// outcome is what a subscription will come to if nobody touches it again. The guard compares two.
type outcome struct {
	// lastRun is the number of the last run, counted from the first, and endsAt the date that may come before it.
	lastRun int64
	endsAt  time.Time
	// limited has the runs that are left to each item whose count the merchant set, and runs has those of every item.
	limited, runs map[string]int64
	// gifts has, for each item that the merchant has given, the units that are still to be sent.
	gifts map[string]int64
	// company says what those gifts come with.
	company company
	// spared has, for each item of service at the merchant's own price, how much less a unit costs than on its plan.
	spared map[string]int64
	// obstacles has, under its kind, each reason why the next order could not be filled or paid.
	obstacles     map[obstacle]string
	owes, payable bool
	// nextRun is the date of the run after so many cycles. It is inArrears if it asks again for money that was declined.
	nextRun   time.Time
	cycles    int64
	inArrears bool
}

type obstacle int

const (
	noAddress obstacle = iota
	noShippingAddress
	noDelivery
	noStock
	noWayToPay
)

func outcomeOf(c *change.Change, s *resources.Subscription) outcome {
	own := items.Of(c, s)
	o := outcome{
		endsAt: s.EndsAt(), limited: map[string]int64{}, runs: map[string]int64{}, gifts: map[string]int64{}, spared: map[string]int64{},
		obstacles: obstaclesOf(c, s, own), owes: s.UnpaidOrderID != "" || s.Debts != nil || items.MayOweUsage(c, s) || lifecycle.LeftUnpaid(c, s) != nil, payable: s.PaymentMethodID != "" && payments.Chargeable(c, s),
	}
	o.nextRun, o.cycles, o.inArrears = s.NextRunAt, s.Cycles, s.Status == resources.Active && s.Arrears
	term := int64(forever)
	if s.RunsRemaining != nil {
		term = *s.RunsRemaining
	}
	var longest int64
	for _, item := range own {
		runs := min(runsOf(item, own), term)
		o.runs[item.ID], o.owes, longest = runs, o.owes || item.Usage > 0, max(longest, runs)
		if item.ShopRuns {
			o.limited[item.ID] = runs
		}
		m := memberOf(item, runs)
		o.company = append(o.company, m)
		if item.IsGift() {
			o.gifts[item.ID] = m.given * item.Quantity
		}
		if item.FixedPrice && item.Terms != nil && item.GivesTime() {
			o.spared[item.ID] = max(dearestUnit(item.Terms)-item.Unit, 0)
		}
	}
	o.lastRun = min(s.Occurrencies+longest, forever)
	return o
}

func dearestUnit(terms *resources.PlanTerms) (unit int64) {
	if !terms.Scale.Tiered() {
		return terms.Unit
	}
	for _, tier := range terms.Scale.Tiers {
		unit = max(unit, *tier.Unit)
	}
	return unit
}

// runsOf returns how many more orders an item is in, on its plan and those that follow. An add-on leaves with its parent.
func runsOf(item *resources.SubscriptionItem, among []*resources.SubscriptionItem) int64 {
	runs := ownRuns(item)
	if i := slices.IndexFunc(among, func(other *resources.SubscriptionItem) bool { return other.ID == item.ParentID }); i >= 0 {
		return min(runs, ownRuns(among[i]))
	}
	return runs
}

func ownRuns(item *resources.SubscriptionItem) int64 {
	if item.RunsRemaining == nil {
		return forever
	}
	runs := *item.RunsRemaining
	for next := item.Plan().Next; next != nil; next = next.Next {
		runs += lengthOf(next)
	}
	return min(runs, forever)
}

func lengthOf(plan *resources.PlanTerms) int64 { return cmp.Or(plan.Length, forever) }

func obstaclesOf(c *change.Change, s *resources.Subscription, own []*resources.SubscriptionItem) map[obstacle]string {
	found := map[obstacle]string{}
	order, lines := s.TargetOrder(), items.Lines(own)
	if err := orders.PriceWith(c, order, lines, nil); err != nil {
		found[noDelivery] = err.Error()
	} else if err := orders.ChooseShipping(c, orders.Draft{Order: order, Lines: lines}, catalogue.ModelOf(c, s), false); err != nil {
		found[noDelivery] = err.Error()
	}
	if customers.DeliveryAddress(c, s.Destination) == nil {
		found[noAddress] = "the subscription would have no address; choose another instead"
	}
	if order.Ships && s.ShippingAddressID == "" {
		found[noShippingAddress] = "the subscription would have goods to send, and no shipping address"
	}
	if err := catalogue.CheckStock(c, lines); err != nil {
		found[noStock] = err.Error()
	}
	if s.Status == resources.Active && !payments.Chargeable(c, s) {
		found[noWayToPay] = "the subscription would cost something, and has no way to be paid; add a card first"
	}
	return found
}
