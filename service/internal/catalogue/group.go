package catalogue

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/store"
)

// CheckGroup refuses a caller with a limit a membership group that only other markets' plans give, blaming field.
func CheckGroup(c *change.Change, group, field string) *problem.Problem {
	if group == "" || !c.Who.Limited() {
		return nil
	}
	// The unit is passed by, as it may hold a plan that is only now being given the group.
	giving, err := c.Shop.DB.Store.Find(c.Context(), store.Query{Kind: resources.Plans, Where: store.Eq("membership_group", group), Only: []string{"id", "market_id"}})
	c.Fail(err)
	own := func(plan *resources.Plan) bool { return c.Who.Markets.Allows(plan.MarketID) }
	if len(giving) == 0 || slices.ContainsFunc(schema.Typed[*resources.Plan](giving), own) {
		return nil
	}
	return problem.Invalid(field, "the membership %q is given only in other markets, and your access is limited to some markets", group)
}
