package renewals

import (
	"slices"

	"rondo/resources"
	"rondo/service/internal/change"
)

// leaveOutShortOneOffs has a one-off that cannot be had wait for a later order, so that it holds up nothing else, unless a gift would then go out alone.
// ahead are the lines that the order has already. Lines that a hook has ruled stay as they are.
func (cy *cycle) leaveOutShortOneOffs(c *change.Change, ahead []*resources.LineItem, inSupply supply) {
	isOneOff := func(item *resources.SubscriptionItem) bool { return item.OneOff }
	if !slices.ContainsFunc(cy.items, isOneOff) || cy.run.Ruling != nil && cy.run.Ruling.Lines != nil {
		return
	}
	kept, lines := slices.DeleteFunc(slices.Clone(cy.items), isOneOff), slices.Clone(ahead)
	for _, item := range kept {
		lines = append(lines, item.LineItem())
	}
	hasPrice := func(item *resources.SubscriptionItem) bool { return item.Total > 0 || item.Plan().Metered }
	giftsAlone := slices.ContainsFunc(kept, (*resources.SubscriptionItem).IsGift) && !slices.ContainsFunc(kept, hasPrice)
	if len(kept) == 0 || giftsAlone || inSupply(c, lines) != nil {
		return
	}
	cy.items = slices.DeleteFunc(slices.Clone(cy.items), func(item *resources.SubscriptionItem) bool {
		if !item.OneOff {
			return false
		}
		with := append(slices.Clip(lines), item.LineItem())
		if inSupply(c, with) != nil {
			return true
		}
		lines = with
		return false
	})
}
