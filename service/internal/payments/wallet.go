package payments

import (
	"cmp"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// CardReplaced is the news that a wallet entry has new tokens, or another payment method.
type CardReplaced struct {
	Entry *resources.CustomerPaymentSource
}

// SaveWalletEntry returns nil unless the card in an existing entry has been replaced.
func SaveWalletEntry(c *change.Change, entry *resources.CustomerPaymentSource, edit change.Edit) (*CardReplaced, error) {
	if err := takeExpiry(c, entry, edit); err != nil {
		return nil, err
	}
	if edit.Creates() {
		return nil, createWalletEntry(c, entry)
	}
	if c.Changed(entry, "payment_source_token", "customer_token", "payment_method_id") {
		entry.Detached = false
		return &CardReplaced{entry}, nil
	}
	return nil, nil
}

// takeExpiry has expires_at follow a month and a year that are given without it.
func takeExpiry(c *change.Change, entry *resources.CustomerPaymentSource, edit change.Edit) error {
	switch {
	case !c.Changed(entry, "exp_month", "exp_year") || edit.Gives("expires_at"):
	case entry.ExpMonth != nil && entry.ExpYear != nil:
		entry.ExpiresAt = resources.EndOfMonth(*entry.ExpMonth, *entry.ExpYear)
	case entry.ExpMonth == nil && entry.ExpYear == nil:
		entry.ExpiresAt = time.Time{}
	default:
		return problem.Invalid("exp_month", "goes together with exp_year; give both, or neither")
	}
	return nil
}

func createWalletEntry(c *change.Change, entry *resources.CustomerPaymentSource) error {
	if source, ok := c.Related(entry, "payment_source").(resources.PaymentSource); ok {
		order := unit.Get[*resources.Order](c, source.Payment().OrderID)
		if order == nil || order.CustomerID != entry.CustomerID {
			return problem.Invalid("payment_source", "is not from an order of this customer")
		}
		entry.PaymentMethodID = cmp.Or(entry.PaymentMethodID, order.PaymentMethodID)
		if card, ok := source.(resources.CardSource); ok && entry.Token == "" {
			if err := copyCard(c, entry, card); err != nil {
				return err
			}
		}
	}
	c.Emit(entry, "create")
	return nil
}

func copyCard(c *change.Change, entry *resources.CustomerPaymentSource, source resources.CardSource) error {
	if saved := unit.Get[*resources.CustomerPaymentSource](c, source.Payment().WalletEntryID); saved != nil {
		entry.Keep(saved.Card())
		return nil
	}
	method := unit.Get[*resources.PaymentMethod](c, entry.PaymentMethodID)
	if source.Card().Token == "" || method == nil || exchangesTokens(c, method.GatewayID) {
		return problem.Invalid("payment_source", "cannot be charged again as it is; send its order %s instead", resources.AskSaveToWallet)
	}
	entry.Keep(source.Card())
	return nil
}

// NeedsToken reports whether an order's gateway has to be called before its card can be saved.
func NeedsToken(c *change.Change, o *resources.Order, source resources.CardSource) bool {
	if source.Payment().SessionID != "" || unit.Get[*resources.CustomerPaymentSource](c, source.Payment().WalletEntryID) != nil {
		return false
	}
	stripe, isStripe := source.(*resources.StripePayment)
	return exchangesTokens(c, o.GatewayID) || isStripe && stripe.Setup
}

// AddToWallet puts an order's card in its customer's wallet unless it is there, and returns
// the entry. It returns nil if the order's customer, payment method or source is gone.
func AddToWallet(c *change.Change, o *resources.Order, card resources.Card) *resources.CustomerPaymentSource {
	method, source := unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID), SourceOf(c, o)
	if method == nil || source == nil || unit.Get[*resources.Customer](c, o.CustomerID) == nil {
		return nil
	}
	entry := unit.Get[*resources.CustomerPaymentSource](c, source.Payment().WalletEntryID)
	if entry != nil && entry.CustomerID == o.CustomerID {
		return entry
	}
	session := unit.Get[*resources.PaymentSession](c, source.Payment().SessionID)
	if session != nil {
		card = session.Card // The source has only its tokens.
	}
	entry = KeepCard(c, o.CustomerID, method, o.PaymentSourceID, card)
	source.Payment().WalletEntryID = entry.ID
	if session != nil {
		session.WalletEntryID = entry.ID
	}
	return entry
}

// KeepCard puts a card in a customer's wallet unless it is there, and returns the entry. sourceID is the payment source that it came with, if any.
func KeepCard(c *change.Change, customerID string, method *resources.PaymentMethod, sourceID string, card resources.Card) *resources.CustomerPaymentSource {
	for _, entry := range unit.All[*resources.CustomerPaymentSource](c, "customer_id", customerID) {
		if entry.PaymentMethodID == method.ID && entry.Token == card.Token {
			return entry
		}
	}
	entry := &resources.CustomerPaymentSource{CustomerID: customerID, PaymentMethodID: method.ID, PaymentSourceID: sourceID}
	entry.Keep(card)
	entry.Name = cmp.Or(entry.Name, method.Name)
	c.Insert(entry)
	c.Emit(entry, "create")
	return entry
}

// UseWalletEntry keeps an entry from being deleted meanwhile, and has its expiry looked at again.
func UseWalletEntry(c *change.Change, entry *resources.CustomerPaymentSource) {
	c.Touch(entry)
	entry.Idle = false
}

// SubscriptionsUsing returns those that are paid from a wallet entry, and are not cancelled.
func SubscriptionsUsing(c *change.Change, entry *resources.CustomerPaymentSource) []*resources.Subscription {
	return slices.DeleteFunc(unit.All[*resources.Subscription](c, "customer_payment_source_id", entry.ID),
		func(s *resources.Subscription) bool { return s.Status == resources.Cancelled })
}

// SavedToken returns the token of a subscription's card, or "" if it has none.
func SavedToken(c *change.Change, s *resources.Subscription) string {
	if entry := unit.Get[*resources.CustomerPaymentSource](c, s.WalletEntryID); entry != nil {
		return entry.Token
	}
	return ""
}
