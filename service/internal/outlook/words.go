package outlook

import (
	"slices"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
)

const mayChange = "The shop works out the final amount of each order when it is placed, so it may change."

func (out *Outlook) note(caveat string) {
	if !slices.Contains(out.Caveats, caveat) {
		out.Caveats = append(out.Caveats, caveat)
	}
}

func (out *Outlook) noteStart(model *resources.SubscriptionModel) {
	if !model.AutoActivate {
		out.note("The later orders begin once the shop has approved your subscription.")
	}
	if model.BeforeSubscribeURL != "" {
		out.note(mayChange)
	}
}

func (out *Outlook) noteTerms(c *change.Change, model *resources.SubscriptionModel, own []*resources.SubscriptionItem, method *resources.PaymentMethod) {
	if slices.ContainsFunc(own, func(item *resources.SubscriptionItem) bool { return item.Plan().Metered }) {
		out.note("What you use is added to each order.")
	}
	if model.FollowsPrices() {
		out.note("Each order is at the shop’s prices of that day.")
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

func endInWords(model *resources.SubscriptionModel, endless, more bool) string {
	switch {
	case !more:
		return ". Then it ends."
	case !endless:
		return ", until its last order."
	case model.Lets(resources.MayCancel):
		return ", until you cancel."
	}
	return ", until you have the shop cancel it."
}
