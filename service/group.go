package service

import (
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/unit"
)

// gather adds to a cycle those of the same day that can share its order. Each
// of them changes, so two workers that gather the same group conflict.
func (c *change) gather(first cycle) ([]cycle, error) {
	cycles, model := []cycle{first}, c.termsOf(first.s)
	if !model.GroupSameDay {
		return cycles, nil
	}
	lines := len(c.itemsOf(first.s))
	for _, other := range unit.All[*resources.Subscription](c, "customer_id", first.s.CustomerID) {
		if !other.Joins(first.s, model, first.run.ScheduledAt, c.Now) || !c.sameDestination(first.s, other) ||
			lines+len(c.itemsOf(other)) > resources.MaxLines || c.ancestorEnds(other, other.NextRunAt) {
			continue
		}
		if !other.RunDue(c.Now) && other.Notify(c.Now) {
			c.emit(other, "renewal").Because("at " + schema.FormatTime(c.Now))
		}
		joining, err := c.openCycle(other)
		if err != nil {
			return nil, err
		}
		cycles, lines = append(cycles, joining...), lines+len(c.itemsOf(other))
	}
	return cycles, nil
}

func (c *change) sameDestination(a, b *resources.Subscription) bool {
	at := func(id string) *resources.Address { return unit.Get[*resources.Address](c, id) }
	return at(a.ShippingAddressID).SamePlace(at(b.ShippingAddressID)) && at(a.BillingAddressID).SamePlace(at(b.BillingAddressID))
}

// keepOwing leaves in an unpaid order only the subscriptions that still want it,
// and gives it up if none does. No charge of it may be in flight.
func (c *change) keepOwing(o *resources.Order, wants func(*resources.Subscription) bool) {
	staying := slices.DeleteFunc(c.subscriptionsOwing(o), func(s *resources.Subscription) bool { return !wants(s) })
	if len(staying) == 0 {
		c.giveUp(o)
		return
	}
	if len(staying) == len(o.OpenRuns) {
		return
	}
	o.SubscriptionID = staying[0].ID
	for _, run := range c.openRuns(o) {
		if run.Joined = run.SubscriptionID != o.SubscriptionID; !slices.ContainsFunc(staying, func(s *resources.Subscription) bool { return s.ID == run.SubscriptionID }) {
			c.leaveOrder(o, run)
		}
	}
	o.PlatformFee = resources.PlatformFeeOf(staying)
	c.Fail(c.reprice(o))
}

func (c *change) leaveOrder(o *resources.Order, run *resources.Run) {
	for _, line := range c.linesOf(o) {
		if line.SubscriptionID == run.SubscriptionID {
			c.returnStock([]*resources.LineItem{line})
			c.unbill(line)
			c.Delete(line)
		}
	}
	o.OpenRuns = slices.DeleteFunc(o.OpenRuns, func(id string) bool { return id == run.ID })
	run.TargetOrderID, run.Joined = "", false
	c.abandon(run)
}
