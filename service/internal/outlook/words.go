package outlook

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
)

const mayChange = locale.Phrase("The shop works out the final amount of each order when it is placed, so it may change.")

func (out *Outlook) note(caveat locale.Phrase) {
	if !slices.Contains(out.Caveats, caveat) {
		out.Caveats = append(out.Caveats, caveat)
	}
}

func (out *Outlook) noteStart(model *resources.SubscriptionModel) {
	if !model.AutoActivate {
		out.note(locale.Phrase("The later orders begin once the shop has approved your subscription."))
	}
	if model.BeforeSubscribeURL != "" {
		out.note(mayChange)
	}
}

func (out *Outlook) noteTerms(c *change.Change, model *resources.SubscriptionModel, own []*resources.SubscriptionItem, method *resources.PaymentMethod) {
	if slices.ContainsFunc(own, func(item *resources.SubscriptionItem) bool { return item.Plan().Metered }) {
		out.note(locale.Phrase("What you use is added to each order."))
	}
	if slices.ContainsFunc(own, func(item *resources.SubscriptionItem) bool { return item.PerUser() > 0 }) {
		out.note(locale.Phrase("Each order is for the number of users that you then have."))
	}
	if model.FollowsPrices() {
		out.note(locale.Phrase("Each order is at the shop’s prices of that day."))
	}
	if model.BeforeRunURL != "" || method != nil && payments.SetsTotal(c, method.ID) {
		out.note(mayChange)
	}
}

// goesOn reports whether an item, or the last plan that it leads to, has no end.
func goesOn(item *resources.SubscriptionItem) bool {
	last := item.Plan()
	for last.Next != nil {
		last = *last.Next
	}
	return item.RunsRemaining == nil || item.Plan().Next != nil && last.Length == 0
}

// Series is the later orders of one subscription. more is true if others follow the last of them.
type Series struct {
	charges  []resources.Charge
	currency string
	zone     *time.Location
	more     bool
	sentence locale.Phrase
}

// In tells the orders, and how they end, as a sentence.
func (s Series) In(l *locale.Locale) string {
	return l.Say(s.sentence, resources.ChargesIn(l, s.charges, s.currency, s.zone, s.more))
}

func endOf(model *resources.SubscriptionModel, endless, more bool) locale.Phrase {
	switch {
	case !more:
		return locale.Phrase("Then {charges}. Then it ends.")
	case !endless:
		return locale.Phrase("Then {charges}, until its last order.")
	case model.Lets(resources.MayCancel):
		return locale.Phrase("Then {charges}, until you cancel.")
	}
	return locale.Phrase("Then {charges}, until you have the shop cancel it.")
}
