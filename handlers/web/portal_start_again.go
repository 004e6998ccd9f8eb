package web

import (
	"rondo/resources"
)

// canStartAgain goes by the subscription's own model. The use case asks the market's of today.
func (v *visit) canStartAgain(h held) bool {
	var back []*resources.SubscriptionItem
	for _, item := range h.terms.Items {
		if item.ComesBack() {
			back = append(back, item.SubscriptionItem)
		}
	}
	return back != nil && h.CheckStartAgain() == nil && h.PermitStartAgain(h.terms.Model, back, v.Shop.Now) == nil
}

func reviewStartingAgain(v *visit, h held) view {
	if !v.canStartAgain(h) {
		return view{goTo: portal.Root}
	}
	p := h.propose(h.Subscription)
	p.set("_start_again", true)
	p.title, p.label, p.notice = v.say("Start again"), v.say("Start my subscription"), v.say("Welcome back. Your subscription has started again.")
	if effect, refusal := v.try(p); refusal == nil {
		p.about = []string{v.say("This is a new subscription at today’s prices. It renews {frequency}.", v.Lang.Every(effect.Frequency))}
	}
	if address := get[*resources.Address](v, h.ShippingAddressID); address != nil {
		p.about = append(p.about, v.say("It goes to {address}.", address.Line1+", "+address.City))
	}
	if way := v.paymentCardOf(h).Name; h.terms.Method != nil && (h.WalletEntryID != "" || h.terms.Method.Offline()) {
		p.about = append(p.about, v.say("You pay with: {method}.", way))
	}
	return v.reviewed(p, &review{Back: portal.Root})
}
