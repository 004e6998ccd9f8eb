package web

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strconv"

	"github.com/gorilla/mux"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

// itemView is what a customer can change about one item.
type itemView struct {
	Line portalLine
	// Quantity leads to ReviewURL. It is nil if more units would be no different.
	Quantity             *input
	ReviewURL, RemoveURL string
	Answers              *form
	Swaps                []choiceCard
}

func itemPath(subscriptionID, itemID, page string) string {
	return subscriptionPath(subscriptionID, "/items/"+url.PathEscape(itemID)+page)
}

// ofItem makes a page of the item that the address names, if its customer may change it.
func ofItem(p func(*visit, held, service.Shown) view) page {
	return ofOwn(func(v *visit, h held) view {
		for _, item := range h.items() {
			if item.ID == mux.Vars(v.Request)["item"] && h.lets(resources.MayEditItems) {
				return p(v, h, item)
			}
		}
		return view{goTo: portal.Root}
	})
}

func itemPage(v *visit, h held, item service.Shown) view {
	page := itemView{Line: v.lineOf(item, item.Total), ReviewURL: itemPath(h.ID, item.ID, "/review"), Answers: h.changing(v.answersForm(item))}
	if !item.Plan().Metered {
		page.Quantity = v.quantityInput(strconv.FormatInt(item.Quantity, 10))
	}
	if h.canDoWithout(item) {
		page.RemoveURL = itemPath(h.ID, item.ID, "/remove")
	}
	for _, choice := range v.choices(h, item.ID).Swaps {
		page.Swaps = append(page.Swaps, v.choiceCardOf(h, choice, page.ReviewURL+"?choice="+url.QueryEscape(choice.Key())))
	}
	return view{template: "portal_item", Title: page.Line.Name, Data: page}
}

// canDoWithout reports whether something in view would still recur without an item. Otherwise removing it is cancelling.
func (h held) canDoWithout(item service.Shown) bool {
	return slices.ContainsFunc(h.items(), func(other service.Shown) bool {
		return other.ID != item.ID && other.ParentID != item.ID && !other.OneOff
	})
}

// reviewItem is of another quantity, or with a choice of a swap.
func reviewItem(v *visit, h held, item service.Shown) view {
	p, page := h.propose(item.SubscriptionItem), &review{Back: itemPath(h.ID, item.ID, "")}
	name := cmp.Or(item.Name, item.SKUCode)
	p.title, p.label, p.notice = v.say("Change the quantity of {product}", name), v.say("Confirm"), v.say("The quantity is changed.")
	if v.param("choice") == "" {
		v.askQuantity(p, page, item.Quantity)
		return v.withProration(p, v.reviewed(p, page), page)
	}
	choice, found := chosen(v.choices(h, item.ID).Swaps, v.param("choice"))
	if !found {
		return view{goTo: page.Back}
	}
	v.proposeChoice(&p, page, choice, item.SubscriptionItem)
	p.title, p.notice = v.say("Swap {old} for {new}", name, nameOfChoice(choice)), v.say("You now get {product}.", nameOfChoice(choice))
	if choice.SKU.ID == item.SKUID {
		p.title, p.notice = v.say("Change your plan for {product}", name), v.say("Your plan is changed.")
	}
	if item.FixedPrice {
		p.about = append(p.about, v.say("The special price that you have now ends with this change."))
	}
	return v.withProration(p, v.reviewed(p, page), page)
}

// withProration adds a second way to an upgrade of a service: to have it at once, for the difference. An offline method would only promise that.
func (v *visit) withProration(p proposal, shown view, page *review) view {
	if method := p.terms.Method; page.Ways == nil || method != nil && method.Offline() {
		return shown
	}
	p.edit.Values = maps.Clone(p.edit.Values)
	p.set("_prorate", true)
	effect, refusal := v.try(p)
	if refusal != nil || effect.Today == 0 {
		return shown
	}
	p.label = v.say("Pay and change it now")
	now := v.wayOf(p, effect, "prorate")
	now.Title, page.Ways[0].Title = v.say("Or have it now"), v.say("From your next order")
	if next := firstOf(effect.Runs); next != nil {
		now.Today += " " + v.say("Your next order is then {amount}, on {date}.", v.Lang.Money(next.TotalWithTaxes, next.CurrencyCode), v.Lang.Day(next.RunAt.In(p.zone)))
	}
	now.Confirm.tone("").then = func(schema.Record) outcome {
		item, s := get[*resources.SubscriptionItem](v, p.edit.ID), get[*resources.Subscription](v, p.ID)
		if item != nil && s != nil && (item.Quantity != effect.Item.Quantity || item.PlanID != effect.Item.PlanID) {
			return v.notPaid(s.ChangeOrderID, v.say("The payment did not go through, so nothing has changed."))
		}
		return changed(p.ID, p.notice)
	}
	page.Ways = append(page.Ways, now)
	return shown
}

func reviewRemoval(v *visit, h held, item service.Shown) view {
	if !h.canDoWithout(item) {
		return view{goTo: itemPath(h.ID, item.ID, "")}
	}
	p, name := h.propose(item.SubscriptionItem), cmp.Or(item.Name, item.SKUCode)
	p.removes, p.title, p.label, p.notice = true, v.say("Remove {product}?", name), v.say("Remove it"), v.say("Removed: {product}.", name)
	if item.Plan().Metered {
		p.about = []string{v.say("What you have used of it so far is billed now.")}
	}
	return v.reviewed(p, &review{Back: itemPath(h.ID, item.ID, "")})
}
