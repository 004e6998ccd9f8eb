package web

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

// choiceCard is a product on offer, and the way to the review of taking it.
type choiceCard struct{ Name, Image, Price, Href string }

type addView struct {
	// Date is that of the next order.
	Date               string
	OneOffs, Additions []choiceCard
}

func (v *visit) choices(h held, itemID string) service.Choices {
	choices, err := v.site.Service.Choices(v.Context(), v.who, h.ID, itemID)
	v.fail(err)
	return choices
}

func chosen(choices []service.Choice, key string) (service.Choice, bool) {
	at := slices.IndexFunc(choices, func(choice service.Choice) bool { return choice.Key() == key })
	if at < 0 {
		return service.Choice{}, false
	}
	return choices[at], true
}

func nameOfChoice(choice service.Choice) string {
	if choice.PlanName == "" || choice.PlanName == choice.SKU.Name {
		return choice.SKU.Name
	}
	return choice.SKU.Name + " (" + choice.PlanName + ")"
}

// termsOfChoice says what one unit costs, and when.
func (v *visit) termsOfChoice(h held, choice service.Choice) string {
	if choice.Frequency == "" {
		return v.Lang.Money(choice.Goods.Unit, h.CurrencyCode)
	}
	return choice.Goods.TermsIn(v.Lang, choice.Frequency, h.CurrencyCode)
}

func (v *visit) choiceCardOf(h held, choice service.Choice, href string) choiceCard {
	return choiceCard{Name: nameOfChoice(choice), Image: v.picture(choice.SKU.ImageURL), Price: v.termsOfChoice(h, choice), Href: href}
}

func (h held) canAdd() bool { return h.terms.OffersMore && h.lets(resources.MayEditItems) }

func addPage(v *visit, h held) view {
	next := v.nextOnSchedule(h.Subscription)
	if next == nil || !h.canAdd() {
		return view{goTo: portal.Root}
	}
	page, choices := addView{Date: v.Lang.Day(next.RunAt.In(h.zone))}, v.choices(h, "")
	cards := func(choices []service.Choice, param string) (cards []choiceCard) {
		for _, choice := range choices {
			cards = append(cards, v.choiceCardOf(h, choice, subscriptionPath(h.ID, "/add/review?"+param+"="+url.QueryEscape(choice.Key()))))
		}
		return cards
	}
	page.OneOffs, page.Additions = cards(choices.OneOffs, "once"), cards(choices.Additions, "choice")
	return view{template: "portal_add", Title: v.say("Add a product"), Data: page}
}

func reviewAddition(v *visit, h held) view {
	page, choices := &review{Back: subscriptionPath(h.ID, "/add")}, v.choices(h, "")
	choice, found := chosen(choices.Additions, v.param("choice"))
	if v.param("once") != "" {
		choice, found = chosen(choices.OneOffs, v.param("once"))
	}
	if !found || !h.canAdd() || v.nextOnSchedule(h.Subscription) == nil {
		return view{goTo: page.Back}
	}
	item := schema.New[*resources.SubscriptionItem]()
	item.Quantity = 1
	p, name := h.propose(item), nameOfChoice(choice)
	p.set("order_subscription_id", h.ID)
	v.proposeChoice(&p, page, choice, item)
	p.title, p.label, p.notice = v.say("Add {product} to every order", name), v.say("Add it"), v.say("Added to every order: {product}.", name)
	if choice.Frequency == "" {
		p.set("one_off", true)
		p.title, p.notice, p.about = v.say("Add {product} just once", name), v.say("Added to your next order: {product}.", name), nil
	}
	return v.reviewed(p, page)
}

// proposeChoice has an item become a choice, and asks for its quantity and for what its plan still needs to know.
func (v *visit) proposeChoice(p *proposal, page *review, choice service.Choice, item *resources.SubscriptionItem) {
	p.image, p.about = choice.SKU.ImageURL, []string{v.termsOfChoice(p.held, choice)}
	if choice.Goods.PlanID != "" {
		p.set("subscription_plan_id", choice.Goods.PlanID)
	} else {
		p.set("sku_code", choice.SKU.Code)
	}
	for _, name := range []string{"choice", "once"} {
		if key := v.param(name); key != "" {
			page.Kept = append(page.Kept, option{key, name})
		}
	}
	if choice.Goods.Plan().OnlyOne() {
		p.set("quantity", int64(1))
	} else {
		v.askQuantity(*p, page, item.Quantity)
	}
	v.askAnswers(*p, page, choice.Goods.Plan(), item.Metadata)
}

func (v *visit) quantityInput(value string) *input {
	return &input{ID: "quantity", Name: "quantity", Label: v.say("Quantity"), Type: "number", Mode: "numeric", Value: value, Required: true}
}

// askQuantity takes the quantity from the page's address, or else the usual one.
func (v *visit) askQuantity(p proposal, page *review, usual int64) {
	in := v.quantityInput(cmp.Or(v.param("quantity"), strconv.FormatInt(usual, 10)))
	page.Questions = append(page.Questions, in)
	quantity, err := strconv.ParseInt(in.Value, 10, 64)
	if most := resources.SubscriptionItems.Field("quantity").Rules.Max; err != nil || quantity < 1 || quantity > most {
		in.Invalid = true
		page.Problems = append(page.Problems, v.say("Please give a quantity from 1 to {most}.", v.Lang.Number(most)))
	}
	p.set("quantity", quantity)
}
