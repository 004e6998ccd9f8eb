package orders

import (
	"time"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// How long Stripe holds money where it does not say: the shortest that a card network allows, without the customer and with them.
const (
	holdWithoutCustomer = (4*24 + 18) * time.Hour
	holdWithCustomer    = 7 * 24 * time.Hour
	longestHold         = 31 * 24 * time.Hour
)

// lapseAlertPause is how long the merchant is left alone after an email about authorizations that run out.
const lapseAlertPause = time.Hour

// hold keeps what a successful authorization says: the card, and how long the money is reserved.
func hold(c *change.Change, o *resources.Order, v resources.Verdict) {
	source := payments.CardSourceOf(c, o)
	o.PaymentStatus, o.HoldUntil = resources.Authorized, v.HoldUntil
	if c.Shop.TestMode && (!v.HoldUntil.After(c.Now) || v.HoldUntil.Sub(c.Now) > longestHold) {
		o.HoldUntil = time.Time{} // It is by the gateway's clock, which is not the shop's.
	}
	if stripe, ok := source.(*resources.StripePayment); ok && o.HoldUntil.IsZero() {
		o.HoldUntil = c.Now.Add(holdWithCustomer)
		if stripe.StripeID == "" || o.HoldLapsed {
			o.HoldUntil = c.Now.Add(holdWithoutCustomer)
		}
	}
	o.HoldLapsed, o.HoldWarnedAt = false, time.Time{}
	if v.Card != nil && source != nil && source.Card().Token == "" {
		source.UseCard(*v.Card)
	}
	if v.Card != nil && source != nil {
		o.NoteCard(source, *v.Card)
	}
}

// loseHold notes that an order's authorization is gone. One that is placed stands, and is authorized again when it is captured.
func loseHold(o *resources.Order) {
	o.LostHolds++
	o.HoldLapsed = true
	if !o.Stands() {
		o.PaymentStatus, o.HoldUntil = resources.Unpaid, time.Time{}
	}
}

// authorizeAgain asks for the money of a lapsed authorization, from the present card of the order's subscription if that pays in the same way.
func authorizeAgain(c *change.Change, o *resources.Order, last *resources.PaymentAttempt) {
	s := unit.Get[*resources.Subscription](c, o.SubscriptionID)
	if s != nil && o.Stands() && s.PaymentMethodID == o.PaymentMethodID && payments.Chargeable(c, s) {
		payments.PayAs(c, o, s)
	}
	payments.FollowUp(c, o, resources.Authorizing, last).Again = true
}

// HoldEnded follows a gateway's word that an order's authorization has ended. If someone has cancelled it there, the order is cancelled too.
func HoldEnded(c *change.Change, o *resources.Order, token string, lapsed bool) News {
	switch {
	case !o.Stands() || o.PaymentStatus != resources.Authorized:
		return nil
	case lapsed || resources.Reached(o.HoldUntil, c.Now):
		loseHold(o)
		c.Emit(o, "authorization_lapse")
		return nil
	}
	moved(c, o, resources.Voiding, "", resources.Verdict{Outcome: resources.Succeeded, Token: token, Message: "cancelled at the gateway"})
	news := GiveUp(c, o)
	news.OnRequest = true
	return news
}

// WarnOfLapse announces those of some orders whose authorizations run out within a day.
func WarnOfLapse(c *change.Change, ids []string) error {
	for _, o := range unit.All[*resources.Order](c, "id", ids...) {
		if !resources.Reached(o.DueAt, c.Now) {
			continue
		}
		o.HoldWarnedAt = c.Now
		c.Emit(o, "authorization_expiring").Because("at " + schema.FormatTime(o.HoldUntil))
		if gateway := payments.Gateway(c, o.GatewayID); gateway != nil && !c.Now.Before(gateway.Brake().LapseAlertAt.Add(lapseAlertPause)) {
			gateway.Brake().LapseAlertAt = c.Now
			c.Alert("Capture order "+o.Number+" before its payment lapses", "The hold on "+money.Format(o.TotalWithTaxes, o.CurrencyCode)+" ends on "+
				o.HoldUntil.Format("2 January 2006 at 15:04 UTC")+". After that, capturing it charges the card afresh, which the bank may decline. "+
				"The dashboard's overview lists any other such orders.", o.ID)
		}
	}
	return nil
}
