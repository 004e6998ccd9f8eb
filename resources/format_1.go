package resources

import "rondo/resources/pricing"

// Format 1 kept notes of what was paid on items and subscriptions. The ledger has taken their
// place. The migration reads them, and the functions that wrote them stay for programs that call them.

// Renewed is CountOrder that also keeps the notes of format 1.
func (i *SubscriptionItem) Renewed(s *Subscription) (last bool) {
	if first, err := i.line(i.Quantity, true).Total(); i.FirstOrder && err == nil {
		i.KeepPaid(s, min(first, i.Total))
	}
	return i.CountOrder()
}

// KeepPaid notes what the item's period has cost, before its total changes. The first note of a period stands.
func (i *SubscriptionItem) KeepPaid(s *Subscription, total int64) {
	period := s.Occurrencies + 1
	if s.UnpaidOrderID != "" {
		period++
	}
	if i.PaidIn < period {
		i.Paid, i.PaidIn = total, period
	}
}

// NoteDiscounts keeps what share of the subscription's lines in an order was never paid.
func (s *Subscription) NoteDiscounts(lines []*LineItem) {
	var total, off int64
	for _, line := range lines {
		total, off = total+line.Total, off-line.Discount
	}
	s.Discounted = pricing.Share(million, off, total)
}

// Creditable returns how much of an amount of the last order was paid.
func (s *Subscription) Creditable(amount int64) int64 {
	return amount - pricing.Share(amount, s.Discounted, million)
}

const million = 1_000_000
