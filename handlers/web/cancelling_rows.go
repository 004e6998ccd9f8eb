package web

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schedule"
)

// offerOptions have values such as "pause:1 month", as choiceOf makes them.
func offerOptions(m *resources.SubscriptionModel, markets outlets) []option {
	options := []option{{"", "No offer"}}
	add := func(t resources.OfferTerms) {
		value, label := choiceOf(t)
		if !slices.ContainsFunc(options, func(o option) bool { return o.Value == value }) {
			options = append(options, option{value, label})
		}
	}
	add(resources.OfferTerms{Offer: resources.SkipOffer})
	for _, span := range pausesOf(m) {
		add(resources.OfferTerms{Offer: resources.PauseOffer, PauseFor: span})
	}
	for _, frequency := range m.Frequencies {
		add(resources.OfferTerms{Offer: resources.FrequencyOffer, Frequency: frequency})
	}
	add(resources.OfferTerms{Offer: resources.SwapOffer})
	add(resources.OfferTerms{Offer: resources.DiscountOffer})
	for _, market := range markets {
		if market.SubscriptionModelID == m.ID {
			add(resources.OfferTerms{Offer: resources.DiscountOffer, Amount: new(int64), CurrencyCode: market.list.CurrencyCode})
		}
	}
	for _, reason := range m.CancellationReasons {
		add(reason.OfferTerms)
	}
	return options
}

// choiceOf returns the value of an offer's option, and its label.
func choiceOf(t resources.OfferTerms) (value, label string) {
	switch {
	case t.Offer == "":
		return "", "No offer"
	case t.Offer == resources.SwapOffer:
		return "swap", "Swap a product"
	case t.Offer == resources.FrequencyOffer:
		return "frequency:" + t.Frequency, "Slow down to " + schedule.InWords(t.Frequency)
	case t.Amount != nil:
		return "amount:" + t.CurrencyCode, "Amount off (" + t.CurrencyCode + ")"
	case t.Offer == resources.DiscountOffer && t.CurrencyCode != "":
		return "percent:" + t.CurrencyCode, "Percent off, only in " + t.CurrencyCode
	case t.Offer == resources.DiscountOffer:
		return "percent", "Percent off"
	}
	return strings.TrimSuffix(string(t.Offer)+":"+t.PauseFor, ":"), capital(t.InWords())
}

func productColumn(name, label, blank string, skus []*resources.SKU, m *resources.SubscriptionModel) *input {
	if len(skus) > mostInASelect {
		return &input{Name: name, Label: label + " (SKU code)", Type: "text"}
	}
	options := []option{{"", blank}}
	for _, sku := range skus {
		options = append(options, option{sku.Code, cmp.Or(sku.Name, sku.Code)})
	}
	for _, reason := range m.CancellationReasons {
		for _, code := range []string{reason.SKUCode, reason.Replaces} {
			if !slices.ContainsFunc(options, func(o option) bool { return o.Value == code }) {
				options = append(options, option{code, code + " (deleted)"})
			}
		}
	}
	return &input{Name: name, Label: label, Type: "select", Options: options}
}

func rowOfReason(r resources.CancellationReason) []string {
	choice, _ := choiceOf(r.OfferTerms)
	off := digitsOf(r.Percentage)
	if r.Amount != nil {
		off = money.Plain(*r.Amount, r.CurrencyCode)
	}
	return []string{r.Text, choice, r.SKUCode, r.Replaces, off, cmp.Or(digitsOf(r.Orders), "3")}
}

// readReasons leaves out each of the saved rows whose reason has been emptied, and the cells that are not for a row's offer.
func readReasons(d *draft, saved int) (reasons []resources.CancellationReason) {
	for i, row := range d.rows(reasonsField) {
		terms, err := readOffer(row)
		switch {
		case row[0] == "" && i < saved:
		case row[0] == "":
			d.refuse(reasonsField, "row %d needs a reason", i+1)
		case err != nil:
			d.refuse(reasonsField, "in row %d, %v", i+1, err)
		default:
			reasons = append(reasons, resources.CancellationReason{Text: row[0], OfferTerms: terms})
		}
	}
	return reasons
}

func readOffer(row []string) (resources.OfferTerms, error) {
	choice, detail, _ := strings.Cut(row[1], ":")
	t := resources.OfferTerms{Offer: resources.OfferType(choice)}
	switch choice {
	case "pause":
		t.PauseFor = detail
	case "frequency":
		t.Frequency = detail
	case "swap":
		t.SKUCode, t.Replaces = row[2], row[3]
		if t.SKUCode == "" || t.SKUCode == t.Replaces {
			return t, errors.New("choose the product to swap to, which must differ from the one that it replaces")
		}
	case "percent", "amount":
		return readDiscountOffer(choice, detail, row[4], row[5])
	}
	return t, nil
}

func readDiscountOffer(choice, currency, off, orders string) (resources.OfferTerms, error) {
	t := resources.OfferTerms{Offer: resources.DiscountOffer, CurrencyCode: currency}
	n, err := wholeFrom(1, resources.MaxOfferOrders)(orders)
	if err != nil {
		return t, fmt.Errorf("the number of orders %w", err)
	}
	t.Orders = &n
	if choice == "percent" {
		percent, err := wholeFrom(1, 100)(strings.TrimSpace(strings.TrimSuffix(off, "%")))
		t.Percentage = &percent
		if err != nil {
			return t, fmt.Errorf("the percentage %w", err)
		}
		return t, nil
	}
	amount, err := amountIn(currency)(off)
	t.Amount = &amount
	if err != nil {
		return t, fmt.Errorf("the amount %w", err)
	}
	return t, nil
}
