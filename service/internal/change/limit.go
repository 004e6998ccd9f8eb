package change

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/unit"
	"rondo/store"
)

// Admit lets a caller with a limit name a record for the rest of the change, as one that the change itself is about to make theirs.
func (c *Change) Admit(record schema.Record) { c.admitted = append(c.admitted, record) }

// inHand returns a record that a limited merchant reaches though no query shows it yet, or nil.
func (c *Change) inHand(kind *schema.Kind, id string) schema.Record {
	if !c.Who.Limited() || c.Who.IsShopper() {
		return nil
	}
	for _, record := range c.Find(kind, "id", id) {
		if c.Before(record, "id") == nil || slices.Contains(c.admitted, record) {
			return record
		}
	}
	return nil
}

// Markets returns those within the caller's limit.
func (c *Change) Markets() []*resources.Market {
	return slices.DeleteFunc(unit.Every[*resources.Market](c), func(m *resources.Market) bool { return !c.Who.Markets.Allows(m.ID) })
}

// Within reports whether the caller's limit, if there is one, leaves a record in their reach.
func (c *Change) Within(record schema.Record) bool {
	return !c.Who.Limited() || c.Reach(record.Kind(), record.Head().ID) != nil
}

// CheckUnshared refuses to change a record that the caller shares with a market outside their limit.
func CheckUnshared(c *Change, record schema.Record) error {
	if !c.meets(record, c.Who.ChangesOf(record)) {
		return Shared(record)
	}
	return nil
}

// Shared is the refusal of CheckUnshared.
func Shared(record schema.Record) *problem.Problem {
	return problem.New(problem.Unauthorized, "other markets share this one of the %s, and your access is limited to some markets", record.Kind().Type)
}

// meets asks the store, so a record that the change has made meets any condition.
func (c *Change) meets(record schema.Record, cond store.Cond) bool {
	if cond == nil || c.Before(record, "id") == nil {
		return true
	}
	return len(c.Query(store.Query{Kind: record.Kind(), Where: store.And{store.Eq("id", record.Head().ID), cond}})) > 0
}

// checkLimit refuses a saved record that has come to be outside the caller's markets, or a part of something that others share.
// It follows the record's rules, as those fill in a market, or a customer who was named by their email.
func checkLimit(c *Change, record schema.Record) error {
	if !c.Who.Limited() {
		return nil
	}
	market := record.Kind().Field("market_id")
	if market != nil && !c.Who.Markets.Allows(market.Text(record)) {
		return problem.Invalid("market", "must be one of the markets that your access is limited to")
	}
	for _, f := range record.Kind().Fields {
		r := f.Relationship
		if r == nil || r.Many {
			continue
		}
		switch target := c.NewlyRelated(record, r.Name); {
		case target == nil:
		case market == nil && f.Name == "customer_id" && !c.Within(target) && !paysOwnCart(c, record):
			return problem.Invalid(r.Name, "is not a customer of the markets that your access is limited to")
		case !c.meets(target, c.Who.AddsTo(r, target.Kind())):
			return Shared(target).At(r.Name)
		}
	}
	return nil
}

// paysOwnCart reports whether a record is a payment session of its order's customer, whom a cart alone does not bring within reach.
func paysOwnCart(c *Change, record schema.Record) bool {
	session, ok := record.(*resources.PaymentSession)
	if !ok {
		return false
	}
	order := unit.Get[*resources.Order](c, session.OrderID)
	return order != nil && order.CustomerID == session.CustomerID
}

// SubscribesElsewhere reports whether a customer has a subscription outside the caller's limit that has not ended, even one that has not begun.
func SubscribesElsewhere(c *Change, customer *resources.Customer) bool {
	return c.Who.Limited() && slices.ContainsFunc(unit.All[*resources.Subscription](c, "customer_id", customer.ID), func(s *resources.Subscription) bool {
		return s.Status != resources.Cancelled && !c.Who.Markets.Allows(s.MarketID)
	})
}

// GiveHome has a customer whom a merchant with a limit has just made by the way belong to a market. A shopper's cart gives nobody a home.
func GiveHome(c *Change, customer *resources.Customer, marketID string) {
	if c.Who.Limited() && !c.Who.IsShopper() && c.Before(customer, "id") == nil {
		customer.HomeMarketID = marketID
	}
}

// noteOrigin has a new record keep what the caller will reach it by.
func noteOrigin(c *Change, record schema.Record) {
	if f := record.Kind().Field("markets"); f != nil && c.Who.Limited() {
		c.Fail(f.Set(record, string(c.Who.Markets)))
	}
	signsUp := record.Kind() == resources.Customers && c.Who.Home() != ""
	if f := record.Kind().Field("home_market_id"); f != nil && (signsUp || c.Who.Limited()) {
		c.Fail(f.Set(record, c.Who.Home()))
	}
}
