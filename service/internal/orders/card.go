package orders

import (
	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
)

// PassCardOn asks for an order's card to be saved to the wallet, and then used by some subscriptions.
func PassCardOn(o *resources.Order, heirs ...*resources.Subscription) {
	if o.GatewayID == "" {
		return
	}
	for _, s := range heirs {
		o.SaveToWallet = true
		o.CardFor = append(o.CardFor, s.ID)
	}
}

// SaveCard keeps an order's payment source in its customer's wallet, if that was asked for and
// the order is placed. Where the gateway has to be called for a lasting token, there is no news yet.
func SaveCard(c *change.Change, o *resources.Order) News {
	if !o.SaveToWallet || !o.Stands() || o.Paying() {
		return nil
	}
	o.SaveToWallet = false
	switch source := payments.CardSourceOf(c, o); {
	case source == nil:
		return keepCard(c, o, &resources.Card{})
	case payments.NeedsToken(c, o, source):
		if o.GatewayID != "" {
			payments.OpenAttempt(c, o, resources.Tokenizing)
		}
	case source.Card().Token != "":
		return keepCard(c, o, new(source.Card()))
	}
	return nil
}

// keepCard takes nil where a gateway's answer held no card.
func keepCard(c *change.Change, o *resources.Order, card *resources.Card) News {
	if card == nil {
		return nil
	}
	if source := payments.CardSourceOf(c, o); source != nil {
		o.NoteCard(source, *card)
	}
	entry := payments.AddToWallet(c, o, *card)
	if entry == nil {
		return nil
	}
	news := CardSaved{Order: o, Entry: entry, For: o.CardFor}
	o.CardFor = nil
	return news
}
