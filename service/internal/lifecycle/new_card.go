package lifecycle

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// TryNewCard follows a change of a subscription's way to pay. It retries one that is past due, and starts one that waited.
// Going back to a card that has been declined is only a retry by hand.
func TryNewCard(c *change.Change, s *resources.Subscription) error {
	if s.DeclinedOn(payments.SavedToken(c, s)) != nil && (s.PastDue || s.Debts != nil) && payments.Chargeable(c, s) && !c.Held() {
		return retryByHand(c, s, "customer_payment_source")
	}
	s.NewCard, s.PausedDeclines = s.UnpaidOrderID != "", 0
	s.CanRestart = s.Status == resources.Inactive && s.StatusReason == resources.PaymentFailed && payments.Chargeable(c, s)
	if err := retryDebtsAfresh(c, s); err != nil {
		return err
	}
	switch unpaid := unit.Get[*resources.Order](c, s.UnpaidOrderID); {
	case unpaid != nil && isActive(s) && payments.Chargeable(c, s) && payments.Withdraw(c, unpaid):
		s.Declines = 0
		return retry(c, s)
	case s.PastDue:
		s.RetryAfresh(c.Now)
		return retry(c, s)
	case s.Status == resources.Pending && payments.Chargeable(c, s):
		return Activate(c, s, c.Now)
	}
	return nil
}

// FollowCard treats new tokens in a wallet entry as a new card for the subscriptions that use it.
func FollowCard(c *change.Change, news payments.CardReplaced) error {
	for _, s := range payments.SubscriptionsUsing(c, news.Entry) {
		if isActive(s) && !payments.Chargeable(c, s) {
			return problem.Invalid("payment_source_token", "subscription %s could no longer be charged; give it another payment source first", s.Number)
		}
		s.ForgetDecline(news.Entry.Token)
		if err := TryNewCard(c, s); err != nil {
			return err
		}
	}
	return nil
}

// cardSaved gives an order's card to the subscriptions that waited for it.
func cardSaved(c *change.Change, news orders.CardSaved) {
	for _, s := range unit.All[*resources.Subscription](c, "id", news.For...) {
		gotItsOwnMeanwhile := s.SourceOrderID == news.Order.ID && s.WalletEntryID != ""
		if s.Status == resources.Cancelled || gotItsOwnMeanwhile {
			continue
		}
		s.PaymentFields = cmp.Or(news.Order.PaymentFields, s.PaymentFields)
		GiveCard(c, s, news.Entry, news.Order.PaymentMethodID)
	}
}

// GiveCard makes a wallet entry a subscription's card, and tries it on whatever is unpaid.
func GiveCard(c *change.Change, s *resources.Subscription, entry *resources.CustomerPaymentSource, methodID string) {
	payments.UseWalletEntry(c, entry)
	s.WalletEntryID, s.PaymentMethodID = entry.ID, methodID
	payments.KeepAnswers(c, s)
	s.PaymentFields = s.WithKeptAnswers(unit.Get[*resources.PaymentMethod](c, methodID), s.PaymentFields)
	s.ForgetDecline(entry.Token)
	// A subscription that this change has made has no changes to tell of.
	if len(c.Changes(s)) > 0 && c.Changed(s, "customer_payment_source_id") {
		c.EmitUpdate(s, nil)
	}
	c.Fail(TryNewCard(c, s))
}

func cardNotSaved(c *change.Change, news orders.CardNotSaved) {
	for _, s := range unit.All[*resources.Subscription](c, "id", news.Order.CardFor...) {
		c.EmitUpdate(s, nil).Because("the card of order " + news.Order.Number + " could not be saved: " + news.Verdict.Explain())
	}
}
