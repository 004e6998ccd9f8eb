package orders

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// followUsers gives a cart one line for its customer's users beside each line whose plan charges for them, and no other.
func followUsers(c *change.Change, o *resources.Order) {
	lines, had := Lines(c, o), map[string]*resources.LineItem{}
	for _, line := range lines {
		if line.UsersOf != "" {
			had[line.UsersOf] = line
		}
	}
	if slices.ContainsFunc(lines, func(line *resources.LineItem) bool { return line.PerUser() > 0 }) {
		shareOffers(c, o, lines) // That tells which are in a trial.
	}
	for _, line := range lines {
		if line.PerUser() == 0 {
			continue
		}
		wanted := line.UsersLine(line.ID, unit.Get[*resources.Customer](c, o.CustomerID))
		switch kept := had[line.ID]; {
		case wanted == nil:
		case kept == nil:
			wanted.OrderID = o.ID
			c.Insert(wanted)
		default:
			kept.Goods = wanted.Goods
			delete(had, line.ID)
		}
	}
	for _, line := range had {
		c.Delete(line)
	}
}

// FrequencyOf returns how often a cart's line comes again. One for users has none of its own, and comes as its plan's does.
func FrequencyOf(c *change.Change, line *resources.LineItem) string {
	return cmp.Or(unit.Get[*resources.LineItem](c, line.UsersOf), line).Frequency
}

// checkOwnLine refuses an edit of a cart's line for users, which would only be worked out again.
func checkOwnLine(o *resources.Order, line *resources.LineItem, field string) error {
	if line.UsersOf == "" || o.SubscriptionID != "" {
		return nil
	}
	return problem.Invalid(field, "this line follows from its plan and the customer's users_count, and goes with the plan's line")
}
