package transfer

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/ledger"
	"rondo/service/internal/memberships"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// insertAll makes those of a batch that have no fault and are not there yet.
func insertAll(c *change.Change, batch []*imported) {
	emails := make([]string, len(batch))
	for i, im := range batch {
		emails[i] = im.email()
	}
	c.Fetch(resources.CustomerPaymentSources, "customer_id", schema.IDsOf(unit.All[*resources.Customer](c, "email", emails...))...)
	for _, im := range batch {
		if im.isNew() {
			insert(c, im)
		}
	}
}

func insert(c *change.Change, im *imported) {
	s := im.s
	s.Number, s.ImportKey = c.Number(resources.Subscriptions), im.key()
	customer := customers.ByEmail(c, s.CustomerEmail)
	s.CustomerID = customer.ID
	change.GiveHome(c, customer, s.MarketID)
	uncounted := customer.UsersCount == 0 && im.buyer.UsersCount > 0
	if uncounted && change.CheckUnshared(c, customer) == nil && !change.SubscribesElsewhere(c, customer) {
		customer.UsersCount = im.buyer.UsersCount
	}
	c.Insert(s)
	for i, slot := range s.Each() {
		if address := im.addresses[i]; address != nil {
			address.SubscriptionID = s.ID
			c.Insert(address)
			*slot.ID = address.ID
		}
	}
	s.CustomerName = cmp.Or(customers.NameAt(c, s.Destination), s.CustomerName)
	if im.card != nil {
		s.WalletEntryID = walletEntry(c, s.CustomerID, im.card).ID
	}
	c.Emit(s, "create").Because("imported")
	for _, item := range im.items {
		item.SubscriptionID = s.ID
		c.Insert(item)
	}
	carried := im.carried()
	if im.given {
		ledger.OpenGiven(c, s)
	} else {
		ledger.Open(c, s, nil, carried)
	}
	if carried != nil {
		if carried.Groups() != nil {
			memberships.Recount(c, s)
		}
		return
	}
	for _, item := range im.items {
		if !item.FirstOrder && !im.unpaid {
			memberships.GrantImported(c, s, item.Plan())
		}
	}
}

// walletEntry adds a card to a customer's wallet, unless it is there.
func walletEntry(c *change.Change, customerID string, card *resources.CustomerPaymentSource) *resources.CustomerPaymentSource {
	for _, entry := range unit.All[*resources.CustomerPaymentSource](c, "customer_id", customerID) {
		if entry.PaymentMethodID == card.PaymentMethodID && entry.Token == card.Token {
			payments.UseWalletEntry(c, entry)
			return entry
		}
	}
	card.CustomerID = customerID
	c.Insert(card)
	c.Emit(card, "create")
	return card
}
