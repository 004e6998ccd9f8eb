package items

import (
	"cmp"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/internal/ledger"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// clockSkew is how far ahead of the shop's a meter's clock may be.
const clockSkew = 5 * time.Minute

// RepeatedUsage returns the usage record that an edit would make again, as its reference is known, or nil.
func RepeatedUsage(c *change.Change, edit change.Edit) (*resources.UsageRecord, error) {
	wanted := &resources.UsageRecord{}
	edit.Problems = nil
	if len(edit.Assign(wanted)) > 0 {
		return nil, nil
	}
	first := unit.First[*resources.UsageRecord](c, "key", resources.UsageKey(wanted.ItemID, wanted.Reference))
	if first != nil && first.Quantity != wanted.Quantity {
		return first, problem.Invalid("reference", "was already used for a quantity of %d", first.Quantity)
	}
	return first, nil
}

// SaveUsage adds a record to its item's unbilled usage. So it conflicts with a run or a cancellation that would miss it.
func SaveUsage(c *change.Change, record *resources.UsageRecord) error {
	const field = "order_subscription_item"
	item := unit.Get[*resources.SubscriptionItem](c, record.ItemID)
	if item == nil || !item.Plan().Metered {
		return problem.Invalid(field, "is not on a metered plan")
	}
	if s := unit.Get[*resources.Subscription](c, item.SubscriptionID); s != nil && s.CheckEditable(field) != nil {
		return s.CheckEditable(field)
	}
	record.OccurredAt = cmp.Or(record.OccurredAt, c.Now)
	record.Key = resources.UsageKey(item.ID, record.Reference)
	if record.OccurredAt.After(c.Now.Add(clockSkew)) {
		return problem.Invalid("occurred_at", "is in the future; it is now %s", schema.FormatTime(c.Now))
	}
	if !billable(*item, record.Quantity) {
		return problem.Invalid("quantity", "would make the item's usage too large to bill")
	}
	item.Usage += record.Quantity
	return nil
}

// billable reports whether an item's usage could be billed with some more.
func billable(item resources.SubscriptionItem, more int64) bool {
	item.Usage += more
	_, err := item.LineItem().Line().Total()
	return err == nil && item.Usage <= money.Max
}

// BillUsage charges what items have used, in an order of its own, because no run will. Until that
// is paid it is a debt of the subscription. It returns the order's id, if there is one.
// The bill of an item whose plan has a usage_url waits for the answer.
func BillUsage(c *change.Change, s *resources.Subscription, ending ...*resources.SubscriptionItem) (orderID string) {
	disputed := inDispute(c, s)
	waits := func(item *resources.SubscriptionItem) bool { return askForLastUsage(c, s, item, disputed) }
	for _, item := range ending {
		if item.Plan().Metered {
			c.Touch(item) // So that usage which is being reported meanwhile is not left behind.
		}
	}
	if end := s.AwaitedUntil(); !end.IsZero() && slices.ContainsFunc(ending, isMetered) {
		closePeriod(c, s, end, ending...)
	}
	known := slices.DeleteFunc(slices.Clone(ending), waits)
	orderID = billInPeriod(c, s, usageLines(known), disputed)
	s.ShareBill(orderID, func(q resources.UsageQuestion) bool {
		return q.PeriodEnd.IsZero() && !q.To.Before(resources.Earliest(s.CancelledAt, c.Now))
	})
	return orderID
}

func isMetered(item *resources.SubscriptionItem) bool { return item.Plan().Metered }

// inDispute reports whether a subscription is held for a dispute, or was until this change.
func inDispute(c *change.Change, s *resources.Subscription) bool {
	return s.StatusReason == resources.Disputed || c.Before(s, "status_reason") == string(resources.Disputed)
}

// billInPeriod makes a bill that goes on from the present period's, and counts among them.
func billInPeriod(c *change.Change, s *resources.Subscription, lines []*resources.LineItem, disputed bool) (orderID string) {
	orderID = bill(c, s, lines, s.BillsAt(c.Now), disputed)
	if orderID != "" {
		s.BillIDs = append(s.BillIDs, orderID)
	}
	return orderID
}

// bill makes an order of some usage, which has what some earlier bills have left of the free quantities.
func bill(c *change.Change, s *resources.Subscription, lines []*resources.LineItem, earlier []string, disputed bool) (orderID string) {
	if lines == nil {
		return ""
	}
	d, err := orders.DraftExtra(c, s, lines, ledger.ReductionsAfter(c, s, earlier, lines))
	if err != nil {
		c.Emit(s, "update").Because("its outstanding usage could not be billed: " + err.Error())
		return ""
	}
	ledger.Bill(c, lines...)
	ledger.CreateOrder(c, d, s)
	d.Order.KeyStem = s.CountBill(c.Shop.OrganizationID)
	if s.PlaceTargetOrder && !c.Held() {
		ledger.Carry(c, d.Order, s)
	}
	debt := resources.Debt{OrderID: d.Order.ID}
	switch {
	case !s.PlaceTargetOrder || !payments.CanPay(c, s, d.Order):
	case disputed && d.Order.TotalWithTaxes > 0: // To charge the same card for it would only bring another dispute.
	case c.Held():
		debt.RetryAt = c.Now
	case orders.ChargeRenewal(c, d.Order) != nil:
		return d.Order.ID // It is placed already, and nothing waited for it.
	}
	s.Debts = append(s.Debts, debt)
	return d.Order.ID
}

func usageLines(ending []*resources.SubscriptionItem) (lines []*resources.LineItem) {
	for _, item := range ending {
		if item.Plan().Metered && item.Usage > 0 {
			line := item.LineItem()
			line.FirstOrder = false
			lines = append(lines, line)
		}
	}
	return lines
}

// UsageUnpaid is the refusal to change a metered item while its usage may yet come back to it.
func UsageUnpaid(field string) error {
	return problem.Invalid(field, "the usage of a metered item is in an unpaid order; that has to be paid or cancelled first")
}
