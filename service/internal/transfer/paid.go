package transfer

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/intake"
	"rondo/service/internal/change"
	"rondo/service/internal/ledger"
)

// otherPlan stands in an export for any plan but the one that the item is on now.
const otherPlan = "earlier"

// exportPaid returns what an item holds of the time that is not yet used, without the ids of this shop. It is nil if the ledger has not begun.
func exportPaid(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem, held holding.List) holding.List {
	if !s.Ledgered {
		return nil
	}
	paid := holding.List{}
	for _, h := range held {
		if h.ItemID != item.ID || !h.To.After(ledger.UnusedFrom(c, s)) {
			continue
		}
		if h.PlanID == item.PlanID {
			h.PlanID = ""
		} else {
			h.PlanID = otherPlan
		}
		h.ID, h.ItemID = "", ""
		for i := range h.Funds {
			h.Funds[i].OrderID = ""
		}
		paid = append(paid, h)
	}
	return paid
}

// readPaid returns what exportPaid wrote, or nil for a row from elsewhere. Nothing is held beyond the subscription's paid time.
func readPaid(row intake.Form, s *resources.Subscription) (paid holding.List) {
	const column = "rondo_paid"
	if row.Text(column) == "" {
		return nil
	}
	if json.Unmarshal([]byte(row.Text(column)), &paid) != nil || slices.ContainsFunc(paid, func(h holding.Holding) bool { return !h.Sound() }) {
		row.Refuse(column, "is not as an export writes it; leave it empty to take the item as paid for")
		return nil
	}
	return slices.DeleteFunc(paid, func(h holding.Holding) bool { return h.To.After(s.PaidThroughAt) })
}

// carried gives the holdings of an export to the items that have been made of its rows. It is nil unless every row had them.
func (im *imported) carried() holding.List {
	all := holding.List{}
	for i, item := range im.items {
		if im.paid[i] == nil {
			return nil
		}
		for n, h := range im.paid[i] {
			h.ID, h.ItemID, h.PlanID = item.ID+"."+strconv.Itoa(n), item.ID, cmp.Or(h.PlanID, item.PlanID)
			all = append(all, h)
		}
	}
	return all
}
