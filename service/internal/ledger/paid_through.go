package ledger

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// SetPaidThrough has a subscription's paid time end at a time that is still to come, in one amendment.
// Time beyond that is cut off, for no credit. Time that is lacking is given to the items that it has now.
func SetPaidThrough(c *change.Change, s *resources.Subscription, end time.Time) error {
	regular, err := s.RegularPeriod(catalogue.ModelOf(c, s))
	if err != nil {
		return err
	}
	held := Read(c, s).Holdings()
	versions := held.EndingAt(end)
	kept := slices.DeleteFunc(held.With(versions...), func(h holding.Holding) bool { return h.Quantity == 0 })
	from := endOrNow(c, kept)
	versions = append(versions, bridges(c, s, kept, from)...)
	if from.Before(end) {
		versions = append(versions, givenPeriod(c, s, holding.Span{From: from, To: end}, regular)...)
	}
	Amend(c, s, "", versions)
	Recount(c, s)
	return nil
}

func endOrNow(c *change.Change, held holding.List) time.Time {
	return slices.MaxFunc([]time.Time{held.PaidThrough(), c.Now.Truncate(time.Minute)}, time.Time.Compare)
}

// bridges returns what carries a subscription's memberships to the end of the time that it holds. After a pause or a refund they can end before that.
func bridges(c *change.Change, s *resources.Subscription, held holding.List, end time.Time) (added holding.List) {
	from := endOrNow(c, slices.DeleteFunc(slices.Clone(held), func(h holding.Holding) bool { return h.Group == "" }))
	own := unit.All[*resources.SubscriptionItem](c, "order_subscription_id", s.ID)
	for _, m := range unit.All[*resources.Membership](c, "order_subscription_id", s.ID) {
		renews := func(item *resources.SubscriptionItem) bool { return item.Plan().Group == m.Group }
		if from.Before(end) && slices.ContainsFunc(own, renews) {
			added = append(added, holding.Holding{
				ID: c.Shop.DB.NewID(), Goods: holding.Goods{Group: m.Group}, Span: holding.Span{From: from, To: end}, Quantity: 1, Funds: []holding.Fund{{}}, Aside: true,
			})
		}
	}
	return added
}

// givenPeriod returns the holding of a period that no order has bought, and then those of the items in it.
func givenPeriod(c *change.Change, s *resources.Subscription, span holding.Span, regular int64) holding.List {
	period := holding.Holding{
		ID: c.Shop.DB.NewID(), Span: span, Quantity: 1, Period: regular, Installment: max(s.Installment()-1, 1), Funds: []holding.Fund{{}}, Given: true,
	}
	given := holding.List{period}
	for _, item := range unit.All[*resources.SubscriptionItem](c, "order_subscription_id", s.ID) {
		if !item.OneOff {
			given = append(given, period.Gift(item.ID, item.Held(item.ID), item.Quantity))
		}
	}
	return given
}
