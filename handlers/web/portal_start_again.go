package web

import (
	"slices"

	"rondo/resources"
	"rondo/service"
)

// canStartAgain goes by the subscription's own model. The use case asks the market's of today.
func (h held) canStartAgain() bool {
	return h.CheckStartAgain() == nil && h.terms.Model.AutoActivate && slices.ContainsFunc(h.items(), func(item service.Shown) bool { return item.ComesBack() })
}

func reviewStartingAgain(v *visit, h held) view {
	if !h.canStartAgain() {
		return view{goTo: portal.Root}
	}
	p := h.propose(h.Subscription)
	p.set("_start_again", true)
	p.title, p.label, p.notice = v.say("Start again"), v.say("Start my subscription"), v.say("Welcome back. Your subscription has started again.")
	p.about = []string{v.say("This is a new subscription at today’s prices. It renews {frequency}.", v.Lang.Every(h.Frequency))}
	if address := get[*resources.Address](v, h.ShippingAddressID); address != nil {
		p.about = append(p.about, v.say("It goes to {address}.", address.Line1+", "+address.City))
	}
	if way := v.paymentCardOf(h).Name; h.terms.Method != nil && (h.WalletEntryID != "" || h.terms.Method.Offline()) {
		p.about = append(p.about, v.say("You pay with: {method}.", way))
	}
	return v.reviewed(p, &review{Back: portal.Root})
}
