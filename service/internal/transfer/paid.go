package transfer

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/resources/money"
	"rondo/service/intake"
	"rondo/service/internal/change"
	"rondo/service/internal/ledger"
)

// paid is the cell rondo_paid: what an item holds of the time that is not yet used, without the ids of the shop that wrote it.
type paid struct {
	// SKUCode and Through are those of the row, to tell whether it has been edited since.
	SKUCode string       `json:"sku_code"`
	Through time.Time    `json:"through,omitzero"`
	Held    holding.List `json:"held,omitempty"`
	// Beyond is the item's PaidBeyond, and PausedAt its subscription's.
	Beyond   int64     `json:"beyond,omitempty"`
	PausedAt time.Time `json:"paused_at,omitzero"`
	// NeverPaid is its subscription's awaiting_first_payment, and the other two are its fields of those names.
	DateChosen  bool `json:"date_chosen,omitempty"`
	FailedCycle bool `json:"failed_cycle,omitempty"`
	NeverPaid   bool `json:"never_paid,omitempty"`
}

// another stands in an export for any plan or item but the row's own.
const another = "another"

// exportPaid returns the cell of one of a subscription's items. The first also has the memberships of items that have left, and the periods that were given.
func exportPaid(c *change.Change, s *resources.Subscription, own []*resources.SubscriptionItem, i int, held holding.List) paid {
	item := own[i]
	cell := paid{SKUCode: item.SKUCode, Through: s.PaidThroughAt, Beyond: item.PaidBeyond, PausedAt: s.PausedAt, NeverPaid: s.AwaitingFirstPayment}
	cell.DateChosen, cell.FailedCycle = s.DateChosen, s.FailedCycle
	for _, h := range held {
		ofNoItem := !slices.ContainsFunc(own, func(item *resources.SubscriptionItem) bool { return item.ID == h.ItemID })
		if !h.To.After(ledger.UnusedFrom(c, s)) || h.Perpetual || h.ItemID != item.ID && (i > 0 || !ofNoItem || h.Group == "" && !h.Given) {
			continue
		}
		h.ID, h.ItemID, h.PlanID = "", unlessOwn(h.ItemID, item.ID), unlessOwn(h.PlanID, item.PlanID)
		h.Funds = slices.Clone(h.Funds)
		for j := range h.Funds {
			h.Funds[j].OrderID, h.Funds[j].Refunded = "", 0
		}
		cell.Held = append(cell.Held, h)
	}
	return cell
}

func unlessOwn(id, own string) string {
	if id == own {
		return ""
	}
	return another
}

// readPaid returns a row's cell. It is nil for a row from elsewhere, and for one that has been given another product or paid date.
func readPaid(row intake.Form, s *resources.Subscription, item *resources.SubscriptionItem) (cell *paid) {
	const column = "rondo_paid"
	if row.Text(column) == "" {
		return nil
	}
	unsound := func(h holding.Holding) bool { return !h.Sound() }
	if json.Unmarshal([]byte(row.Text(column)), &cell) != nil || cell == nil || cell.Beyond < 0 || cell.Beyond > money.Max || slices.ContainsFunc(cell.Held, unsound) {
		row.Refuse(column, "is not as an export writes it; leave it empty to take the item as paid for")
		return nil
	}
	item.PaidBeyond = cell.Beyond
	s.AwaitingFirstPayment = s.AwaitingFirstPayment || cell.NeverPaid
	if s.Status == resources.Inactive && cell.PausedAt.Before(s.NextRunAt) {
		s.PausedAt, s.DateChosen = cell.PausedAt, cell.DateChosen
	}
	s.FailedCycle = s.Status == resources.Inactive && cell.FailedCycle
	if cell.Through.IsZero() && row.Text("paid_through_at") == "" {
		s.PaidThroughAt = time.Time{} // Nothing is paid for, where a row from elsewhere is taken as paid until its next run.
	}
	// A spreadsheet may have cut the time of day off.
	if cell.SKUCode != item.SKUCode || cell.Through.Sub(s.PaidThroughAt).Abs() >= 24*time.Hour {
		return nil
	}
	return cell
}

// carried gives the holdings of an export to the items that have been made of its rows. It is nil unless every row has them.
func (im *imported) carried() holding.List {
	all := holding.List{}
	for i, item := range im.items {
		if im.paid[i] == nil {
			return nil
		}
		for n, h := range im.paid[i].Held {
			h.ID, h.ItemID, h.PlanID = item.ID+"."+strconv.Itoa(n), cmp.Or(h.ItemID, item.ID), cmp.Or(h.PlanID, item.PlanID)
			if !h.Aside && !h.To.Before(resources.Earliest(im.paid[i].Through, im.s.PaidThroughAt)) {
				h.To = im.s.PaidThroughAt
			}
			all = append(all, h)
		}
	}
	return all
}
