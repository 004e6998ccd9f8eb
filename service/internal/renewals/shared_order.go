package renewals

import (
	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/items"
	"rondo/service/internal/lifecycle"
	"rondo/service/unit"
)

// joiners opens the cycles of the same day that can share the order of a first one.
// Each of their subscriptions changes, so two workers that gather the same group conflict.
func joiners(c *change.Change, first *cycle) (cycles []*cycle, err error) {
	model := catalogue.ModelOf(c, first.s)
	if first.missed() || !model.GroupSameDay || items.AsksForUsage(c, first.s) {
		return nil, nil
	}
	lines := len(first.items)
	for _, other := range unit.All[*resources.Subscription](c, "customer_id", first.s.CustomerID) {
		joins := other.Joins(first.s, model, first.run.ScheduledAt, c.Now) &&
			customers.SamePlace(c, first.s.Destination, other.Destination) &&
			lines+len(items.Of(c, other)) <= resources.MaxLines &&
			!items.AsksForUsage(c, other) && // Nobody else's order is to wait for its answer.
			!lifecycle.AncestorEnds(c, other, other.NextRunAt)
		if !joins {
			continue
		}
		joining := newCycle(c, other)
		joining.needsNotice = !other.RunDue(c.Now) && other.Notify(c.Now)
		if err := joining.open(c); err != nil {
			return nil, err
		}
		cycles = append(cycles, joining)
		lines += len(joining.items)
	}
	return cycles, nil
}
