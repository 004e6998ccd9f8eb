package renewals

import (
	"slices"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// withUsers adds to a cycle's lines one for the customer's users for each item among them whose plan charges for those.
// As with a line that a hook adds, it buys the cycle's time for no item.
func (cy *cycle) withUsers(c *change.Change, lines []*resources.LineItem) []*resources.LineItem {
	for _, item := range cy.items {
		ordered := func(line *resources.LineItem) bool { return line.Entry.ItemID == item.ID }
		if item.PerUser() == 0 || !slices.ContainsFunc(lines, ordered) {
			continue
		}
		if line := item.UsersLine(item.ID, unit.Get[*resources.Customer](c, cy.s.CustomerID)); line != nil {
			line.SubscriptionID, line.CurrencyCode = cy.s.ID, cy.s.CurrencyCode
			line.Entry = cy.s.NewEntry(&resources.SubscriptionItem{}, cy.run.Span())
			lines = append(lines, line)
		}
	}
	return lines
}
