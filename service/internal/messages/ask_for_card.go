package messages

import (
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// CheckCanAskForCards says why the shop cannot send the email that asks for a card.
func CheckCanAskForCards(c *change.Change) error { return checkSends(c, resources.CardNeededLetter) }

func checkSends(c *change.Change, letter string) error {
	switch {
	case !change.HasMailServer(c):
		return problem.Invalid("action", "needs a mail server; add one under Settings, or start Rondo with --smtp-url and --mail-from")
	case !change.Settings(c).Sends(letter):
		return problem.Invalid("action", "sends the email %s, which is switched off in the settings", letter)
	}
	return nil
}

// AskForCard emails the customer of a pending subscription a link to add a card, unless the last such link still works.
func AskForCard(c *change.Change, s *resources.Subscription) error {
	waits := s.Status == resources.Pending && !resources.Reached(s.EndsAt(), s.NextRunAt)
	if !waits || c.RealTime().Sub(s.CardAskedAt) < resources.EmailLinkLife {
		return nil
	}
	market := unit.Get[*resources.Market](c, s.MarketID)
	if payments.MethodForSessions(c, s.PaymentMethodID, s.MarketID) == nil && (market == nil || market.PaymentUpdateURL == "") {
		return problem.Invalid("action", "the market of subscription %s has no page for adding a card; give it a payment method that has one, or a payment_update_url", s.Number)
	}
	s.CardAskedAt = c.RealTime().Truncate(time.Second)
	c.EmailAbout(s, resources.Email{Letter: resources.CardNeededLetter})
	c.EmitUpdate(s, nil).Because("its customer was asked to add a card")
	return nil
}
