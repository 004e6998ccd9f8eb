package processing

import (
	"cmp"
	"time"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// whilePaying is how long a session's result waits for another payment of its order to be answered.
const whilePaying = 15 * time.Second

// takeResult applies what a gateway says of a session. The session's version holds that to once.
func takeResult(c *change.Change, s *resources.PaymentSession, result resources.SessionResult) {
	if result.Status == resources.SessionExpired {
		expire(c, s)
	}
	if result.Status != resources.SessionCompleted || !s.Awaited() {
		return
	}
	c.Actor = s.Actor
	s.Card = *cmp.Or(result.Card, &resources.Card{})
	if result.Payment != nil {
		s.PaymentToken = result.Payment.Token
	}
	method := unit.Get[*resources.PaymentMethod](c, s.PaymentMethodID)
	switch {
	case method == nil || unit.Get[*resources.Customer](c, s.CustomerID) == nil:
		void(c, s, "its customer or its payment method has been deleted")
	case unit.Get[*resources.Customer](c, s.CustomerID).Leaving():
		s.Card = resources.Card{}
		void(c, s, "its customer has been anonymized")
	case result.Payment != nil && (!result.Covers || !s.Pays()):
		void(c, s, "the gateway reports another amount than the session's")
	case s.OrderID != "":
		payOrder(c, s, method, result.Payment)
	case s.Card.Token == "":
		void(c, s, "the gateway reports no card")
	case breaksPromise(c, s):
		void(c, s, "the subscription has changed since its customer agreed to it")
	default:
		saveCard(c, s, method)
	}
}

func expire(c *change.Change, s *resources.PaymentSession) {
	if s.Status == resources.SessionOpen || s.Status == resources.SessionPending {
		s.End(resources.SessionExpired)
		c.Emit(s, "expire")
	}
}

func complete(c *change.Change, s *resources.PaymentSession) {
	s.End(resources.SessionCompleted)
	c.Emit(s, "complete")
}

// void has whatever was paid in a session given back.
func void(c *change.Change, s *resources.PaymentSession, why string) {
	s.Status, s.Message, s.Looks = resources.SessionVoiding, why, 0
	s.LookLater(c.Now)
	if s.PaymentToken == "" {
		voided(c, s)
	}
}

func voided(c *change.Change, s *resources.PaymentSession) {
	if s.Status == resources.SessionVoiding {
		s.End(resources.SessionVoided)
		c.Emit(s, "void").Because(s.Message)
	}
}

// saveCard gives the card to the session's subscription. Without one, it goes to each of the customer's that needs a card.
func saveCard(c *change.Change, s *resources.PaymentSession, method *resources.PaymentMethod) {
	complete(c, s)
	entry := payments.KeepCard(c, s.CustomerID, method, "", s.Card)
	s.WalletEntryID = entry.ID
	for _, own := range unit.All[*resources.Subscription](c, "customer_id", s.CustomerID) {
		wanted := own.ID == s.SubscriptionID || s.SubscriptionID == "" && needsCard(c, own) && method.OpenTo(own.MarketID, own.CurrencyCode) && payments.KeepsPricing(c, own, method.ID)
		if wanted && (own.Status != resources.Cancelled || own.Debts != nil) {
			lifecycle.GiveCard(c, own, entry, method.ID)
		}
	}
}

func needsCard(c *change.Change, s *resources.Subscription) bool {
	card := unit.Get[*resources.CustomerPaymentSource](c, s.WalletEntryID)
	expiring := card != nil && (!card.Usable(c.Now) || !card.WarnedOf.IsZero() && card.WarnedOf.Equal(card.ExpiresAt))
	return expiring || s.PastDue || s.Debts != nil || s.Status == resources.Pending || s.StatusReason == resources.PaymentFailed
}

// payOrder places an order with the card of a session, and with its payment if that was made on the gateway's page.
func payOrder(c *change.Change, s *resources.PaymentSession, method *resources.PaymentMethod, paid *resources.Verdict) {
	o := unit.Get[*resources.Order](c, s.OrderID)
	if o != nil && o.Paying() && o.PlacedAt.IsZero() {
		s.Status = resources.SessionOpen
		s.DueAt = c.Now.Add(whilePaying << min(s.Looks, 8))
		s.Looks = min(s.Looks, 8) // It never expires while it holds a result.
		return
	}
	if why := whyNotPayable(c, s, o, method); why != "" {
		void(c, s, why)
		return
	}
	complete(c, s)
	payments.SourceFromSession(c, o, s, method)
	if owner := unit.Get[*resources.Subscription](c, o.SubscriptionID); owner != nil && o.Extra {
		o.GatewayID = method.GatewayID
		orders.PassCardOn(o, owner)
	}
	triggers := []string{resources.AskPlace}
	if s.Subscribes {
		triggers = append(triggers, resources.AskCreateSubscriptions)
	}
	o.Queue(triggers)
	takeWaitingSteps(c, o)
	if attempt := payments.AttemptOf(c, o); attempt != nil && paid != nil {
		Settle(c, payments.Answer{Attempt: attempt, Verdict: *paid})
	}
}

func whyNotPayable(c *change.Change, s *resources.PaymentSession, o *resources.Order, method *resources.PaymentMethod) string {
	switch {
	case o == nil || o.Status == resources.OrderCancelled:
		return "the order has been cancelled"
	case !o.Open():
		return "the order had already been paid"
	case orders.Fingerprint(c, o) != s.Fingerprint:
		return "the order has changed since the session began"
	}
	if err := orders.CheckPayable(c, o, method); err != nil {
		return "the order can no longer be placed: " + err.Error()
	}
	if breaksPromise(c, s) {
		return "the later amounts have changed since its customer agreed to them"
	}
	return ""
}
