package payments

import (
	"rondo/gateways/payment"
	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// HearOfCard follows what a gateway says of a saved card. It returns the entries that have a new expiry or number, and so are worth another try.
func HearOfCard(c *change.Change, gatewayID string, notice payment.Notice) (renewed []CardReplaced) {
	for _, entry := range unit.All[*resources.CustomerPaymentSource](c, "payment_source_token", notice.Card.Token) {
		method := unit.Get[*resources.PaymentMethod](c, entry.PaymentMethodID)
		switch {
		case entry.Detached, method != nil && method.GatewayID != gatewayID:
		case notice.Detached:
			detach(c, entry)
		case !notice.At.Before(entry.HeardAt) && notice.Card.Last4 != "":
			entry.HeardAt = notice.At
			entry.Renew(*notice.Card)
			if c.Changed(entry, "expires_at", "last4") {
				c.Emit(entry, "update")
				renewed = append(renewed, CardReplaced{entry})
			}
		}
	}
	return renewed
}

// detach is final, as a gateway never takes such a card back. A customer whose subscription needs it is asked for another.
func detach(c *change.Change, entry *resources.CustomerPaymentSource) {
	entry.Detached = true
	c.Emit(entry, "detach")
	if using := SubscriptionsUsing(c, entry); len(using) > 0 {
		c.EmailAbout(using[0], resources.Email{Letter: resources.CardExpiringLetter})
	}
}
