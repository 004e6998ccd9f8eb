package audit

import (
	"maps"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/ledger"
	"rondo/service/internal/memberships"
	"rondo/service/unit"
)

// ledgers works out from each subscription's ledger what it should have, and compares that with what it has.
func (in *inspection) ledgers(ids []string) {
	all := slices.DeleteFunc(unit.All[*resources.Subscription](in, "id", ids...), func(s *resources.Subscription) bool { return !s.Ledgered && !in.migrated() })
	ledger.Fetch(in.Unit, all)
	for _, s := range all {
		book := ledger.Read(in, s)
		held := book.Holdings()
		in.require(held.PaidThrough().Equal(s.PaidThroughAt), s, "is paid through %s, but its ledger says %s", date(s.PaidThroughAt), date(held.PaidThrough()))
		in.credit(s, book)
		in.importedTrial(s, held)
		in.givenTime(s, held)
		in.firstPayment(s, book)
		in.writtenTime(s, held)
		in.require(book.Remainder(in, s) == s.Remainder && s.Remainder >= 0, s, "carries %d to its next order, but its ledger says %d", s.Remainder, book.Remainder(in, s))
		for _, item := range unit.All[*resources.SubscriptionItem](in, "order_subscription_id", s.ID) {
			unbilled := book.Unbilled(in.Unit, item)
			in.require(unbilled == item.Usage, s, "has unbilled usage of %d on %s, but its ledger says %d", item.Usage, item.SKUCode, unbilled)
		}
		for _, group := range held.Groups() {
			in.granted(s, group, held.Tenure(group, in.shopTime()))
		}
		for _, debt := range s.Debts {
			bill := book.Order(debt.OrderID)
			in.require(bill != nil && bill.Status == resources.OrderPending, s, "waits for a bill that is not unpaid")
		}
	}
}

// importedTrial checks that a trial which began elsewhere is not held as paid for, which a proration would turn into credit.
func (in *inspection) importedTrial(s *resources.Subscription, held holding.List) {
	if s.ImportKey == "" || !s.InTrial {
		return
	}
	in.require(!slices.ContainsFunc(held, opensAsPaid), s, "was imported in its trial, but its ledger has that as paid for")
}

// credit checks the balance against its movements, and those against their orders.
func (in *inspection) credit(s *resources.Subscription, book ledger.Book) {
	var sum int64
	used, prorated := map[string]int64{}, map[string]int64{}
	for _, m := range unit.All[*resources.CreditMovement](in, "order_subscription_id", s.ID) {
		sum += m.Amount
		_, knownUse := used[m.OrderID]
		switch {
		case m.Reason == resources.CreditUsed, m.Reason == resources.CreditReturned && knownUse:
			used[m.OrderID] -= m.Amount
		case m.Reason == resources.CreditProrated && m.OrderID != "":
			prorated[m.OrderID] += m.Amount
		}
	}
	in.require(sum == s.Credit, s, "has credit of %d, but its movements add up to %d", s.Credit, sum)
	in.require(s.Credit >= 0, s, "has credit below zero")
	inLines, paid := map[string]int64{}, map[string]int64{}
	for _, line := range book.Lines {
		paid[line.OrderID] += line.Total + line.Discount
		if _, knownUse := used[line.OrderID]; knownUse {
			inLines[line.OrderID] += line.Credit - book.Order(line.OrderID).Undone().Of(line.Credit)
		}
	}
	for _, id := range slices.Sorted(maps.Keys(used)) {
		in.require(used[id] == inLines[id], s, "has movements that use %d of credit in orders/%s, which holds %d", used[id], id, inLines[id])
	}
	for _, id := range slices.Sorted(maps.Keys(prorated)) {
		in.require(prorated[id] <= paid[id] || !hasEntries(book, id), s, "was credited %d from orders/%s, which paid %d", prorated[id], id, paid[id])
	}
}

// hasEntries is false for an order from before the ledger, which an opening may have named for a whole period's money.
func hasEntries(book ledger.Book, orderID string) bool {
	return slices.ContainsFunc(book.Lines, func(l *resources.LineItem) bool { return l.OrderID == orderID && l.Entry != nil })
}

// granted checks that a customer has the membership that a subscription has paid for, or that it is due to begin.
func (in *inspection) granted(s *resources.Subscription, group string, tenure holding.Tenure) {
	if unit.Get[*resources.Customer](in, s.CustomerID) == nil {
		return
	}
	has := slices.ContainsFunc(unit.All[*resources.Membership](in, "customer_id", s.CustomerID), func(m *resources.Membership) bool { return m.Group == group })
	in.require(has || !tenure.Lasts(in.shopTime()) || resources.Reached(s.GrantAt, in.shopTime()), s, "has paid for a membership of %s, which its customer lacks", group)
}

// memberships checks that each lasts as long as its customer's ledgers, and the merchant's own word, say.
func (in *inspection) memberships(ids []string) {
	if !in.migrated() {
		return
	}
	now := in.shopTime()
	for _, m := range unit.All[*resources.Membership](in, "id", ids...) {
		paid := memberships.PaidBy(in, m.CustomerID)
		tenure := paid.TenureOf(m, now)
		// More time that is paid for is added when it begins.
		beginning := slices.ContainsFunc(unit.All[*resources.Subscription](in, "customer_id", m.CustomerID), func(s *resources.Subscription) bool {
			return (resources.Reached(s.GrantAt, now) || resources.Reached(s.GrantAt, m.ExpiresAt)) && resources.Reached(m.ExpiresAt, tenure.Until)
		})
		should := "until " + date(tenure.Until)
		if tenure.Forever {
			should = "for ever"
		}
		in.require(paid.Agrees(m, now) || beginning, m, "is %s with expires_at %s, but the ledger of orders gives %s %s", m.Status, date(m.ExpiresAt), m.Group, should)
	}
}

func (in *inspection) migrated() bool {
	installation := unit.Get[*resources.Installation](in, resources.InstallationID)
	return installation != nil && installation.HasLedgers()
}

// shopTime is the test clock's, where one has been set.
func (in *inspection) shopTime() time.Time {
	if clock := unit.Get[*resources.Clock](in, resources.ClockID); clock != nil && !clock.Now.IsZero() {
		return clock.Now
	}
	return in.Now
}

func date(t time.Time) string {
	if t.IsZero() {
		return "null"
	}
	return t.Format(time.RFC3339)
}
