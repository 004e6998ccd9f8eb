package web

import (
	"fmt"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

const reasonsField = "cancellation_reasons"

// mostInASelect is how many products each row lists. A larger catalogue has their codes typed.
const mostInASelect = 200

// offerNeeds has the customer action without which an offer is never shown.
var offerNeeds = map[resources.OfferType]string{
	resources.SkipOffer: resources.MaySkip, resources.PauseOffer: resources.MayPause,
	resources.FrequencyOffer: resources.MayChangeFrequency, resources.SwapOffer: resources.MayEditItems,
}

// reasonsCard is the reasons of one subscription model.
type reasonsCard struct {
	Title    string
	Warnings []string
	Form     *form
}

// cancellingPage is where the merchant lists the reasons for cancelling, and their offers.
func cancellingPage(v *visit) view {
	models := all[*resources.SubscriptionModel](v, nil)
	if len(models) == 0 {
		return beforeSetup("Before cancelling", "/settings")
	}
	markets := v.outlets()
	skus := schema.Typed[*resources.SKU](v.list(store.Query{Kind: resources.SKUs, Sort: []store.Order{{Field: "name"}}, Limit: mostInASelect + 1}))
	var cards []reasonsCard
	for _, m := range models {
		card := reasonsCard{Warnings: idleOffers(m), Form: v.reasonsForm(m, markets, skus)}
		if len(models) > 1 {
			card.Title = m.Name
		}
		cards = append(cards, card)
	}
	return view{template: "cancelling", Title: "Before cancelling", Section: "/settings", Data: cards}
}

// idleOffers says which offers no customer will see, as the terms do not let them do that.
func idleOffers(m *resources.SubscriptionModel) (warnings []string) {
	if !m.Lets(resources.MayCancel) {
		return []string{"Your subscription terms do not let customers cancel, so they see none of this."}
	}
	for _, reason := range m.CancellationReasons {
		if action := offerNeeds[reason.Offer]; action != "" && !m.Lets(action) {
			warnings = append(warnings, fmt.Sprintf("The offer for “%s” is never shown. Tick “%s” in your subscription terms.", reason.Text, labelAmong(customerActionOptions, action)))
		}
	}
	return warnings
}

func (v *visit) reasonsForm(m *resources.SubscriptionModel, markets outlets, skus []*resources.SKU) *form {
	var rows [][]string
	for _, reason := range m.CancellationReasons {
		rows = append(rows, rowOfReason(reason))
	}
	f := v.form("reasons", "Save", m).stopOnProblems().says("The reasons are saved.")
	f.own(rowsInput(reasonsField, "Reasons, in the order that customers see them", "Empty a reason to take it away. Save to get more rows.", rows,
		&input{Name: "text", Label: "Reason", Type: "text"},
		&input{Name: "offer", Label: "Offer", Type: "select", Options: offerOptions(m, markets)},
		productColumn("to", "Swap to", "Choose…", skus, m), productColumn("from", "In place of", "The dearest", skus, m),
		&input{Name: "off", Label: "How much", Type: "text", Mode: "decimal"},
		&input{Name: "orders", Label: "For how many orders", Type: "number", Value: "3"}))
	f.asks("discount_offer_interval_days", "Days before a customer can be offered a discount again", "Across all their subscriptions, whether or not they took it.")
	return f.step(func(d *draft) {
		if f.touched(reasonsField) {
			putList(d, reasonsField, readReasons(d, len(rows)))
		}
	})
}
