package web

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/service"
)

// portalCard is one subscription as its customer sees it.
type portalCard struct {
	Name, About string
	State       badge
	// Warning says what the customer has to do, and Plans what is set to happen.
	Warning string
	Plans   []string
	Next    comingOrder
	// Main are the two things that its customer is most likely to want, and More the rest.
	Main, More []control
	Addresses  []addressCard
	Payment    paymentCard
	Files      []fact
	CancelURL  string
}

// control is a form, or else a link to a page.
type control struct {
	Form        *form
	Label, Href string
}

func (v *visit) cardOf(h held) portalCard {
	run := v.nextOnSchedule(h.Subscription)
	card := portalCard{
		Name: v.nameOf(h), About: locale.Capital(v.Lang.Every(h.Frequency)) + " · " + v.say("No. {number}", h.Number), State: v.stateOf(h.Subscription),
		Warning: v.warningOf(h.Subscription, run != nil), Plans: v.plansOf(h), Next: v.comingOrderOf(h, h.terms.Items, run),
		Addresses: v.addressCards(h), Payment: v.paymentCardOf(h), Files: v.fileLinks(h.Subscription),
	}
	for i, line := range card.Next.Lines {
		if line.itemID != "" && h.lets(resources.MayEditItems) {
			card.Next.Lines[i].ChangeURL = itemPath(h.ID, line.itemID, "")
		}
	}
	controls := v.controlsOf(h, run)
	card.Main, card.More = controls[:min(2, len(controls))], controls[min(2, len(controls)):]
	if h.lets(resources.MayCancel) {
		card.CancelURL = subscriptionPath(h.ID, "/cancel")
	}
	return card
}

// stateOf is empty while all is well, and for a debt, which has a card of its own.
func (v *visit) stateOf(s *resources.Subscription) badge {
	switch {
	case s.Status == resources.Pending:
		return badge{v.say("Not started"), "warn"}
	case s.Status != resources.Inactive:
		return badge{}
	case s.StatusReason.ShopsToLift():
		return badge{v.say("On hold"), "warn"}
	case s.StatusReason == resources.PaymentFailed || s.StatusReason == resources.Unfulfillable:
		return badge{v.say("Stopped"), "bad"}
	}
	return badge{v.say("Paused"), "warn"}
}

// plansOf says what is set to happen to a subscription.
func (v *visit) plansOf(h held) (plans []string) {
	says := []locale.Phrase{"It pauses on {date}.", "It resumes on {date}.", "It ends on {date}."}
	for i, at := range []time.Time{h.PauseAt, h.ResumeAt, h.EndsAt()} {
		if !at.IsZero() {
			plans = append(plans, v.say(says[i], v.Lang.Day(at.In(h.zone))))
		}
	}
	if left := h.PaidSecondsLeft(); left != nil && h.StatusReason == resources.Paused {
		plans = append(plans, v.say("It was paused on {date}.", v.Lang.Day(h.PausedAt.In(h.zone))))
		if days := *left / daySeconds; days > 0 && slices.ContainsFunc(h.items(), service.Shown.GivesTime) {
			plans = append(plans, v.Lang.Plural(days, "You had {count} paid days left then."))
		}
	}
	if h.OfferDiscount.Lasts() {
		plans = append(plans, v.Lang.Plural(h.OfferDiscount.Remaining, "Your discount is for the next {count} orders."))
	}
	return plans
}

// warningOf says what keeps a subscription from running as it should, apart from a debt.
func (v *visit) warningOf(s *resources.Subscription, hasNext bool) string {
	switch card := get[*resources.CustomerPaymentSource](v, s.WalletEntryID); {
	case s.PastDue || s.Debts != nil:
	case s.CanRestart:
		return v.say("This subscription stopped because we could not take the payment. Now that it has a new card, you can restart it.")
	case s.WaitsForStock():
		return v.say("Your last order is waiting for stock. We will send it as soon as we can, and charge you then.")
	case s.OutOfStock && s.Status == resources.Active:
		return v.say("Your last order was out of stock, so we skipped it. You were not charged.")
	case s.Status == resources.Pending && s.SourceOrderID == "" && resources.Reached(s.NextRunAt, v.Shop.Now):
		return v.say("This subscription needs a card. An order is due, so we charge the card for it as soon as you add it.")
	case s.Status == resources.Pending:
		return v.say("This subscription needs a card before it can start.")
	case s.StatusReason.ShopsToLift():
		return v.say("We have put this subscription on hold. Please contact us to resume it.")
	case s.StatusReason == resources.PaymentFailed:
		return v.say("This subscription stopped because we could not take the payment. Check your card, then resume it.")
	case s.StatusReason == resources.Unfulfillable:
		return v.say("This subscription stopped because we could not fill its order: an item may be out of stock, or we may not deliver to the address. You can resume it, or contact us.")
	case !s.SucceededOnLastRun && s.Status == resources.Active && s.UnpaidOrderID == "" && (card == nil || !card.CreatedAt.After(s.LastRunAt)):
		return v.say("Your last renewal did not go through, and was not sent. Please check your card before the next one.")
	case s.Status == resources.Active && !hasNext && !s.Stopping(s.NextRunAt) && s.ParentID == "":
		return v.say("We cannot prepare your next order as things stand. Please check your address, or contact us.")
	}
	return ""
}
