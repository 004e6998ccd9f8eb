package analytics

import (
	"slices"
	"time"

	"github.com/shopspring/decimal"

	"rondo/resources/holding"
	"rondo/resources/money"
)

// piece is a stretch of time in which a holding brought in recurring revenue.
type piece struct {
	holding.Span
	// paidUntil is sooner than To if a part of the holding has been refunded.
	paidUntil time.Time
	yearly    decimal.Decimal
	item      string
	// bought is when the holding begins, and added is true if it is of units on top of others.
	bought time.Time
	added  bool
}

// pieces returns the paid time that recurs, by when it begins. Each edition gives that of its own days.
func (l Ledger) pieces(known paces) (all []piece) {
	f := frequencies{paces: known, present: l.Subscription.Frequency, first: l.firstFrequency(), offered: l.Offered, entered: l.entered()}
	oneOffs := l.oneOffs()
	trials, trialEnd := l.trial()
	for n, edition := range l.Editions {
		paidUntil := make(map[string]time.Time, len(edition.Standing))
		for _, h := range edition.Standing {
			paidUntil[h.ID] = h.To
		}
		for _, h := range edition.Whole {
			until, stands := paidUntil[h.ID]
			if !stands || h.Aside || h.Detached || h.Perpetual || oneOffs[h.ItemID] || trials[h.ID] {
				continue
			}
			p := piece{Span: h.Span, paidUntil: until, item: h.ItemID, bought: h.From, added: h.Below > 0}
			p.From = latest(p.From, latest(edition.Since, trialEnd))
			if n+1 < len(l.Editions) && l.Editions[n+1].Since.Before(p.To) {
				p.To = l.Editions[n+1].Since
			}
			if p.To.After(p.From) {
				p.yearly = f.paceOf(h).yearly(h.PerPeriod())
				all = append(all, p)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b piece) int { return a.From.Compare(b.From) })
	return all
}

// entered returns the frequencies that the entries name.
func (l Ledger) entered() map[periodKey]string {
	named := map[periodKey]string{}
	for _, line := range l.Lines {
		if e := line.Entry; e != nil && e.Every != "" {
			named[periodKey{e.Installment, e.Seconds()}] = e.Every
		}
	}
	return named
}

// oneOffs returns the items that had a set number of orders, and left after they were paid for once.
func (l Ledger) oneOffs() map[string]bool {
	oneOffs := map[string]bool{}
	for _, line := range l.Lines {
		if line.Entry != nil && line.Entry.Counted && !slices.Contains(l.ItemIDs, line.Entry.ItemID) {
			oneOffs[line.Entry.ItemID] = true
		}
	}
	if len(oneOffs) == 0 {
		return nil
	}
	seen := map[string]bool{}
	for _, h := range l.Editions[len(l.Editions)-1].Standing {
		if seen[h.ItemID] {
			delete(oneOffs, h.ItemID)
		}
		seen[h.ItemID] = true
	}
	return oneOffs
}

// trial returns the holdings of the subscription's trial, and when that was to end.
func (l Ledger) trial() (ids map[string]bool, end time.Time) {
	ids = map[string]bool{}
	for _, line := range l.Lines {
		if line.Entry != nil && line.Entry.Trial > 0 {
			ids[line.ID] = true
			end = latest(end, line.Entry.To)
		}
	}
	return ids, end
}

// monthly returns what pieces of one instant bring in a month. Where two periods of an item overlap, the later one counts.
func monthly(held []piece) int64 {
	var yearly decimal.Decimal
	for _, p := range held {
		replaces := func(other piece) bool { return other.item == p.item && !other.added && other.bought.After(p.bought) }
		if p.item == "" || !slices.ContainsFunc(held, replaces) {
			yearly = yearly.Add(p.yearly)
		}
	}
	amount := yearly.Round(6).DivRound(decimal.NewFromInt(12), 0)
	return decimal.Min(amount, decimal.NewFromInt(money.Max)).IntPart()
}
