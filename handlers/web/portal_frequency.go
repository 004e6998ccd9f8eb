package web

import (
	"net/url"
	"slices"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/schedule"
	"rondo/service"
)

// maxFrequencies is the most that the page tries and lists.
const maxFrequencies = 24

type frequencyView struct {
	About, Back string
	// Others have the next total at each frequency that the subscription can change to.
	Others []fact
}

func (h held) canChangeFrequency() bool {
	return len(h.terms.Frequencies) > 1 && h.lets(resources.MayChangeFrequency)
}

func (h held) proposeFrequency(frequency string) proposal {
	p := h.propose(h.Subscription)
	p.set("frequency", frequency)
	return p
}

// losesSightIn reports whether a change would take out of the portal an item that it shows, which the customer could then not cancel.
func (h held) losesSightIn(effect service.Effect) bool {
	return slices.ContainsFunc(h.items(), func(item service.Shown) bool { return slices.Contains(effect.HiddenIDs, item.ID) })
}

func frequencyPage(v *visit, h held) view {
	if !h.canChangeFrequency() {
		return view{goTo: portal.Root}
	}
	page := frequencyView{About: v.say("At the moment you get {product} {frequency}.", v.nameOf(h), v.Lang.Every(h.Frequency)), Back: portal.Root}
	for _, frequency := range h.terms.Frequencies[:min(len(h.terms.Frequencies), maxFrequencies)] {
		if schedule.Same(frequency, h.Frequency) {
			continue
		}
		effect, refusal := v.try(h.proposeFrequency(frequency))
		if refusal != nil || h.losesSightIn(effect) {
			continue
		}
		other := fact{Label: locale.Capital(v.Lang.Every(frequency)), Href: subscriptionPath(h.ID, "/frequency/review?to="+url.QueryEscape(frequency))}
		if next := firstOf(effect.Runs); next != nil {
			other.Text = v.Lang.Money(next.TotalWithTaxes, next.CurrencyCode)
		}
		page.Others = append(page.Others, other)
	}
	return view{template: "portal_frequency", Title: v.say("How often would you like it?"), Data: page}
}

func reviewFrequency(v *visit, h held) view {
	frequency := v.param("to")
	if !h.canChangeFrequency() || !slices.Contains(h.terms.Frequencies, frequency) {
		return view{goTo: portal.Root}
	}
	p := h.proposeFrequency(frequency)
	if effect, _ := v.try(p); h.losesSightIn(effect) {
		return view{goTo: subscriptionPath(h.ID, "/frequency")}
	}
	p.title, p.label = locale.Capital(v.Lang.Every(frequency)), v.say("Confirm")
	p.about = []string{v.say("Your next order keeps its date. After that it comes {frequency}.", v.Lang.Every(frequency))}
	p.notice = v.say("Your subscription now comes {frequency}.", v.Lang.Every(frequency))
	return v.reviewed(p, &review{Back: subscriptionPath(h.ID, "/frequency")})
}
