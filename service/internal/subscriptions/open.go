package subscriptions

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/items"
	"rondo/service/internal/ledger"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/memberships"
	"rondo/service/internal/orders"
	"rondo/service/unit"
	"rondo/store"
)

// maxOwn is the most subscriptions, ended ones too, that a customer can give themselves. Some rules read them all.
const maxOwn = 1000

// open completes a new subscription with its own number, addresses, items and schedule.
// A source order counts as the first installment, which for a plan of one is also the last.
func open(c *change.Change, s *resources.Subscription, own []*resources.SubscriptionItem) error {
	customer := unit.Get[*resources.Customer](c, s.CustomerID)
	if customer == nil {
		return problem.Invalid("customer", "the customer has been deleted")
	}
	if refusal := customer.CheckStaying("customer"); refusal != nil {
		return refusal
	}
	if c.Who.IsShopper() && len(c.Query(store.Query{Kind: resources.Subscriptions, Where: store.Eq("customer_id", customer.ID), Offset: maxOwn - 1, Limit: 1})) > 0 {
		return problem.Invalid("customer", "has reached the limit of %d subscriptions; only the shop can add more", maxOwn)
	}
	s.Number, s.CustomerEmail = c.Number(resources.Subscriptions), customer.Email
	customers.CopyAddressesToSubscription(c, s)
	insertItems(c, s, own)
	if err := s.Retotal(own); err != nil {
		return err
	}
	if err := s.Begin(catalogue.ModelOf(c, s), c.Now); err != nil {
		return err
	}
	s.Ledgered, s.AwaitingFirstPayment = true, true
	s.FollowHook(catalogue.ModelOf(c, s))
	ledger.FollowGrant(c, s)
	c.Emit(s, "create")
	if s.Installment() == 1 {
		return nil
	}
	lines := enterSource(c, s, own)
	items.StartTrial(c, s, lines, holding.Span{From: s.StartsAt})
	s.NotePayment(lines)
	ledger.Recount(c, s)
	for _, line := range lines {
		if unit.Get[*resources.Order](c, line.OrderID).Counts() {
			memberships.Grant(c, s, line.Plan(), line.Entry.Span)
		}
	}
	items.CountInstallment(c, s, lines)
	if len(items.Of(c, s)) == 0 {
		lifecycle.Cancel(c, s, resources.Completed)
	}
	return nil
}

// enterSource makes the lines of a new subscription's source order its first entries, and returns them.
// A line pays for one subscription only, and not for one that a customer starts from an order that may be old.
// Such a subscription has its first period, and nothing in it to give back.
func enterSource(c *change.Change, s *resources.Subscription, own []*resources.SubscriptionItem) (lines []*resources.LineItem) {
	span := holding.Span{From: time.Unix(s.PaidThroughAt.Unix()-s.Period, 0).UTC(), To: s.PaidThroughAt}
	source := unit.Get[*resources.Order](c, s.SourceOrderID)
	mayBeOld := c.Who.IsShopper() && !c.Changed(source, "subscription_created_at")
	for _, item := range own {
		if line := unit.Get[*resources.LineItem](c, item.SourceLineItemID); line != nil && line.Entry == nil && !mayBeOld {
			line.Entry = &resources.Entry{SubscriptionID: s.ID, ItemID: item.ID, Span: span, Installment: 1, Counted: item.RunsRemaining != nil, Cron: s.Cron(), Every: s.Every()}
			lines = append(lines, line)
		}
	}
	lines = append(lines, enterUsers(c, source, lines)...)
	if lines == nil {
		ledger.Amend(c, s, "", holding.List{{ID: s.ID, Span: span, Quantity: 1, Period: s.Period, Installment: 1, Funds: []holding.Fund{{OrderID: source.ID}}}})
	}
	return lines
}

// enterUsers has a source order's lines for users buy the same time as the entered lines that they go with, for no item.
func enterUsers(c *change.Change, source *resources.Order, entered []*resources.LineItem) (lines []*resources.LineItem) {
	for _, line := range orders.Lines(c, source) {
		if of := unit.Get[*resources.LineItem](c, line.UsersOf); of != nil && slices.Contains(entered, of) {
			line.Entry = new(*of.Entry)
			line.Entry.ItemID, line.Entry.Counted = "", false
			lines = append(lines, line)
		}
	}
	return lines
}

// insertItems takes items whose ParentID is still that of a line item, and that come after their parents.
func insertItems(c *change.Change, s *resources.Subscription, own []*resources.SubscriptionItem) {
	itemOfLine := map[string]string{}
	for _, item := range own {
		c.Insert(item)
		item.SubscriptionID, item.ParentID = s.ID, itemOfLine[item.ParentID]
		itemOfLine[item.SourceLineItemID] = item.ID
	}
}

// start activates a subscription that has just been opened, unless its source order has completed it.
func start(c *change.Change, s *resources.Subscription) error {
	if s.Status == resources.Cancelled {
		return nil
	}
	return lifecycle.Activate(c, s, c.Now)
}
