package ledger

import (
	"slices"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/resources/schedule"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// AltersUsers reports whether a proration would leave a customer's users unpaid for, paid for at another plan's price, or paid
// for in time that is given up. A proration neither charges nor credits for users, so each unit that it adds must be at the rate
// that its item's time was bought at. restarts is true if it starts a new period.
func AltersUsers(c *change.Change, s *resources.Subscription, p holding.Proration, restarts bool) bool {
	book := Read(c, s)
	held := book.Holdings().InTurn()
	paid := slices.ContainsFunc(held, func(h holding.Holding) bool {
		return h.Quantity > 0 && h.To.After(c.Now) && slices.ContainsFunc(book.Lines, func(l *resources.LineItem) bool { return l.ID == h.ID && l.UsersOf != "" })
	})
	if customer := unit.Get[*resources.Customer](c, s.CustomerID); !paid && (customer == nil || customer.UsersCount == 0) {
		return false
	}
	known := book.whole()
	for _, h := range p.Holdings {
		if known.Has(h.ID) || h.ItemID == "" || h.Quantity == 0 {
			continue
		}
		bought := rateUnder(held, h)
		if h.Users.Amount != bought.Amount || bought.Amount > 0 && (restarts || !schedule.Same(h.Users.Frequency, bought.Frequency)) {
			return true
		}
	}
	return restarts && paid
}

// rateUnder returns the rate for users that an item's time was bought at, where a new holding of it begins.
func rateUnder(held holding.List, added holding.Holding) holding.UserRate {
	for _, h := range held {
		if h.ItemID == added.ItemID && h.Quantity > 0 && !h.From.After(added.From) && h.To.After(added.From) {
			return h.Users
		}
	}
	return holding.UserRate{}
}
