package upgrade

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/ledger"
	"rondo/service/internal/memberships"
	"rondo/service/internal/orders"
	"rondo/service/unit"
)

// openLedgers gives each subscription of format 1 a ledger that says what it has today.
func openLedgers(c *change.Change, ids []string) {
	waiting := slices.DeleteFunc(unit.All[*resources.Subscription](c, "id", ids...), func(s *resources.Subscription) bool { return s.Ledgered })
	ledger.Fetch(c.Unit, waiting)
	for _, s := range waiting {
		ledger.Open(c, s, paidBy(c, s), nil)
		noteShopsEnds(c, s)
		limitWait(c, s)
		book := ledger.Read(c, s)
		s.ChangeOrderID = ""
		for _, o := range book.Orders {
			switch {
			case o.Status != resources.OrderPending:
			case o.Change != nil:
				enterChange(c, s, book, o)
			case o.Extra:
				s.Debts = append(s.Debts, resources.Debt{OrderID: o.ID})
			case o.ID == s.UnpaidOrderID:
				enterUnpaid(c, s, o)
			}
		}
	}
}

// noteShopsEnds takes each end date for the merchant's, unless its history says that the customer set it last.
func noteShopsEnds(c *change.Change, s *resources.Subscription) {
	if s.EndsAt().IsZero() {
		return
	}
	s.ShopExpiresAt, s.ShopCancelAt = s.ExpiresAt, s.CancelAt
	history := unit.All[*resources.Event](c, "resource_id", s.ID)
	for field, shops := range map[string]*time.Time{"expires_at": &s.ShopExpiresAt, "cancel_at": &s.ShopCancelAt} {
		for _, event := range slices.Backward(history) {
			if _, changed := event.Changes[field]; changed {
				if strings.HasPrefix(event.Actor, "customer:") {
					*shops = time.Time{}
				}
				break
			}
		}
	}
}

// limitWait gives an end to a subscription that has been waiting for its customer without one. It counts from now, so that the upgrade itself ends none.
func limitWait(c *change.Change, s *resources.Subscription) {
	if o := unit.Get[*resources.Order](c, s.UnpaidOrderID); s.PastDue && s.NextRetryAt.IsZero() && o != nil && !o.Paying() {
		arrear := resources.Arrear{Declines: max(s.Declines-1, 0)}
		arrear.Told(catalogue.ModelOf(c, s).Dunning, c.Now)
		s.FallBehind(arrear)
	}
}

// stripeCardName is how format 1 named a card from Stripe.
var stripeCardName = regexp.MustCompile(`^([a-z_]+) (\d{4})$`)

// describeCards gives wallet entries their brand and last digits, where their names have them, and the month that they expire in.
func describeCards(c *change.Change, ids []string) {
	for _, entry := range unit.All[*resources.CustomerPaymentSource](c, "id", ids...) {
		if parts := stripeCardName.FindStringSubmatch(entry.Name); parts != nil {
			entry.Brand, entry.Last4 = parts[1], parts[2]
		}
		entry.Derive()
	}
}

// paidBy returns the orders that have paid for a subscription's periods, the newest first. One that was paid for elsewhere has none.
func paidBy(c *change.Change, s *resources.Subscription) (paid []*resources.Order) {
	ids := []string{s.SourceOrderID}
	for _, run := range unit.All[*resources.Run](c, "order_subscription_id", s.ID) {
		if run.Status == resources.RunCompleted {
			ids = append(ids, run.TargetOrderID)
		}
	}
	for _, id := range slices.Backward(ids) {
		if o := unit.Get[*resources.Order](c, id); o != nil {
			paid = append(paid, o)
		}
	}
	return paid
}

// enterUnpaid gives entries to the lines of a renewal that is still to be paid. A line is for the first item of its SKU that has none.
func enterUnpaid(c *change.Change, s *resources.Subscription, o *resources.Order) {
	own := items.Of(c, s)
	for _, run := range unit.All[*resources.Run](c, "id", o.OpenRuns...) {
		if run.SubscriptionID != s.ID {
			continue
		}
		for _, line := range ledger.Own(s, orders.Lines(c, o)) {
			i := slices.IndexFunc(own, func(item *resources.SubscriptionItem) bool { return item.SKUCode == line.SKUCode })
			if i < 0 {
				line.Entry = s.NewEntry(&resources.SubscriptionItem{}, run.Span())
				continue
			}
			line.Entry = s.NewEntry(own[i], run.Span())
			if line.Terms != nil && line.PlanID == own[i].PlanID {
				line.Terms.Group, line.Terms.Perpetual = own[i].Plan().Group, own[i].Plan().Perpetual
			}
			own = slices.Delete(own, i, i+1)
		}
	}
}

// enterChange gives a prorated change that is being charged the holding that it buys: the item's, with the charge added.
func enterChange(c *change.Change, s *resources.Subscription, book ledger.Book, o *resources.Order) {
	s.ChangeOrderID = o.ID
	item := unit.Get[*resources.SubscriptionItem](c, o.Change.ItemID)
	if item == nil {
		return
	}
	changed := item.Goods
	if o.Change.Terms != nil {
		changed.FixedPrice = false
		changed.Take(o.Change.Terms)
	}
	h := holding.Holding{ID: item.ID, Span: holding.Span{From: c.Now, To: s.PaidThroughAt}, Period: s.Period}
	for _, held := range book.Holdings() {
		if held.ID == item.ID {
			h = held
		}
	}
	h.Goods, h.Quantity = changed.Held(item.ID), o.Change.Quantity
	h.Funds = append(h.Funds, holding.Fund{OrderID: o.ID, Amount: o.Subtotal})
	o.Change.Holdings = &holding.List{h}
}

// keepMemberships has each membership that the new ledgers do not account for stand as it is.
func keepMemberships(c *change.Change, ids []string) {
	for _, m := range unit.All[*resources.Membership](c, "id", ids...) {
		memberships.FixIfUnpaid(c, m)
	}
}
