package web

import (
	"cmp"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/service"
)

// orderReceipt is an order as it is printed.
type orderReceipt struct {
	Number, Date string
	State        badge
	Parties      []panel
	Lines        []receiptLine
	Totals       []fact
	Taxes        []receiptTax
	// Payment says how and whether it is paid, and then lists the refunds.
	Payment      []fact
	Instructions string
}

type receiptLine struct{ Name, Detail, Total string }

type receiptTax struct{ Rate, Net, Tax string }

func orderReceiptPage(v *visit) view {
	r, err := v.site.Service.Receipt(v.Context(), v.who, v.id())
	if isNotFound(err) {
		return view{goTo: portal.Root}
	}
	if v.fail(err); err != nil {
		return view{}
	}
	v.lookLike(r.MarketID)
	amount := func(n int64) string { return v.Lang.Money(n, r.CurrencyCode) }
	page := orderReceipt{Number: r.Number, Date: v.Lang.Day(r.PlacedAt.In(r.Zone)), State: v.reversalOf(r.Order), Parties: v.partiesTo(r), Payment: v.paymentOf(r)}
	page.Totals = slices.Insert(v.totalsOf(resources.NewUpcomingRun(r.Order, nil, r.PlacedAt)), 0, fact{Label: v.say("Subtotal"), Text: amount(r.Subtotal)})
	for _, line := range r.Lines {
		row := receiptLine{Name: v.goodsOf(&line.Goods), Total: amount(line.Total)}
		var details []string
		if line.Quantity > 1 && line.Unit*line.Quantity == line.Total {
			details = append(details, v.say("{amount} each", amount(line.Unit)))
		}
		if line.Discount != 0 {
			details = append(details, v.say("{amount} off", amount(-line.Discount)))
		}
		row.Detail = strings.Join(details, " · ")
		page.Lines = append(page.Lines, row)
	}
	for _, share := range r.TaxByRate() {
		page.Taxes = append(page.Taxes, receiptTax{cmp.Or(v.Lang.Percent(share.Rate), v.say("Tax")), amount(share.Net), amount(share.Tax)})
	}
	if r.Method != nil && r.Method.Offline() && r.PaymentStatus == resources.Authorized {
		page.Instructions = r.Method.Instructions
	}
	return view{template: "portal_receipt", Title: v.say("Receipt {number}", r.Number), Data: page}
}

// partiesTo returns the seller, the buyer, and where the order went if that is somewhere else.
func (v *visit) partiesTo(r service.Receipt) []panel {
	shop := v.Shop.Settings
	seller := slices.Compact(append([]string{shop.Name}, linesOf(shop.PostalAddress)...))
	if shop.TaxID != "" {
		seller = append(seller, v.say("Tax number: {number}", shop.TaxID))
	}
	seller = append(seller, linesOf(shop.SupportEmail+"\n"+shop.SupportPhone)...)
	var buyer []string
	billed := cmp.Or(r.BillTo, r.ShipTo)
	if billed != nil {
		buyer = append(billed.LinesIn(v.Lang), linesOf(billed.BillingInfo)...)
	}
	if customer := get[*resources.Customer](v, r.CustomerID); customer != nil && billed.Name() == "" {
		buyer = append(linesOf(customer.Name()), buyer...)
	}
	parties := []panel{{Title: v.say("Sold by"), Lines: seller}, {Title: v.say("Billed to"), Lines: append(buyer, r.CustomerEmail)}}
	if r.Ships && r.ShipTo != nil && !r.ShipTo.SamePlace(billed) {
		parties = append(parties, panel{Title: v.say("Sent to"), Lines: r.ShipTo.LinesIn(v.Lang)})
	}
	return parties
}

func (v *visit) paymentOf(r service.Receipt) (facts []fact) {
	amount := func(n int64) string { return v.Lang.Money(n, r.CurrencyCode) }
	if r.Ships && r.Delivery != nil {
		facts = append(facts, fact{Label: v.say("Shipping method"), Text: r.Delivery.Name})
	}
	if details := r.PaymentSourceDetails; details != nil && details.Card != nil && details.Card.Last4 != "" {
		facts = append(facts, fact{Label: v.say("Payment method"), Text: locale.Capital(strings.TrimSpace(details.Card.Brand + " •••• " + details.Card.Last4))})
	} else if r.Method != nil && r.TotalWithTaxes > 0 {
		facts = append(facts, fact{Label: v.say("Payment method"), Text: v.nameOfMethod(r.Method)})
	}
	switch offline := r.Method != nil && r.Method.Offline(); {
	case r.HoldsCapture() || r.PaymentStatus == resources.Refunded:
		facts = append(facts, fact{Label: v.say("Paid"), Text: amount(r.TotalWithTaxes)})
	case r.PaymentStatus == resources.Authorized && !offline:
		facts = append(facts, fact{Label: v.say("Reserved on your card"), Text: amount(r.TotalWithTaxes)})
	case r.Stands() && r.TotalWithTaxes > 0:
		facts = append(facts, fact{Label: v.say("To be paid"), Text: amount(r.TotalWithTaxes)})
	default:
		facts = append(facts, fact{Label: v.say("Paid"), Text: amount(0)})
	}
	for _, refund := range r.Refunds {
		facts = append(facts, fact{Label: v.say("Refunded on {date}", v.Lang.Day(refund.CreatedAt.In(r.Zone))), Text: amount(-refund.Amount)})
	}
	if r.PaymentStatus == resources.PartiallyRefunded {
		facts = append(facts, fact{Label: v.say("Paid after refunds"), Text: amount(r.TotalWithTaxes - r.AmountRefunded())})
	}
	return facts
}
