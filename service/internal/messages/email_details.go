package messages

import (
	"cmp"
	"slices"
	"strings"

	"rondo/gateways/mail"
	"rondo/resources"
	"rondo/resources/locale"
	"rondo/service/unit"
)

// addDetails says where the goods go and how they are paid, in the emails that are read for that.
func (d *draft) addDetails() {
	switch name := d.e.Letter; {
	case name == resources.FulfillmentEmail && d.order != nil:
		d.addDelivery(d.order.Destination, d.order.ShippingMethodID)
		if address := unit.Get[*resources.Address](d.c, d.order.ShippingAddressID); address != nil {
			d.addDetail("Notes", address.Notes)
		}
		d.addDetail("Customer", d.Name, d.Email)
	case name == resources.RenewedLetter && d.order != nil:
		d.addDetail(d.say("Date"), d.day(cmp.Or(d.order.PlacedAt, d.order.CreatedAt)))
		d.addDelivery(d.order.Destination, d.order.ShippingMethodID)
		d.addBillingAddress(d.order.Destination)
		d.addPayment()
	case name == resources.RefundedEmail && d.order != nil:
		d.addDetail(d.say("Refunded so far"), d.Locale.Money(d.order.AmountRefunded(), d.order.CurrencyCode))
		d.addPayment()
	case d.s == nil:
	case name == resources.AddressChangedEmail:
		d.addDelivery(d.s.Destination, "")
		d.addBillingAddress(d.s.Destination)
	case name == resources.StartedLetter || d.e.Announces():
		d.addDelivery(d.s.Destination, "")
		d.addPayment()
	case name == resources.CardExpiringLetter, name == resources.PaymentFailedLetter && d.Unfilled == "":
		d.addPayment()
	}
}

func (d *draft) addDetail(label string, lines ...string) {
	if lines = slices.DeleteFunc(lines, func(line string) bool { return strings.TrimSpace(line) == "" }); len(lines) > 0 {
		d.Details = append(d.Details, mail.Detail{Label: label, Lines: lines})
	}
}

func (d *draft) ships() bool {
	return slices.ContainsFunc(d.goods, func(g good) bool { return !g.DoNotShip })
}

func (d *draft) addDelivery(to resources.Destination, methodID string) {
	address := unit.Get[*resources.Address](d.c, to.ShippingAddressID)
	if address == nil || !d.ships() {
		return
	}
	d.addDetail(d.say("Shipping address"), address.LinesIn(d.Locale)...)
	if method := unit.Get[*resources.ShippingMethod](d.c, methodID); method != nil {
		d.addDetail(d.say("Shipping method"), method.Name)
	}
}

// addBillingAddress leaves out one that has just been given as the shipping address.
func (d *draft) addBillingAddress(to resources.Destination) {
	shipping := unit.Get[*resources.Address](d.c, to.ShippingAddressID)
	billing := cmp.Or(unit.Get[*resources.Address](d.c, to.BillingAddressID), shipping)
	if billing != nil && (shipping == nil || !d.ships() || !slices.Equal(billing.Lines(), shipping.Lines())) {
		d.addDetail(d.say("Billing address"), billing.LinesIn(d.Locale)...)
	}
}

// addPayment names the order's card or method, or else the subscription's. An order that is still to be paid by hand says how.
func (d *draft) addPayment() {
	var card resources.CardDetails
	var method *resources.PaymentMethod
	if d.order != nil {
		method = unit.Get[*resources.PaymentMethod](d.c, d.order.PaymentMethodID)
		card = *cmp.Or(cmp.Or(d.order.PaymentSourceDetails, &resources.SourceDetails{}).Card, &card)
	} else {
		method = unit.Get[*resources.PaymentMethod](d.c, d.s.PaymentMethodID)
		saved := cmp.Or(unit.Get[*resources.CustomerPaymentSource](d.c, d.s.WalletEntryID), &resources.CustomerPaymentSource{})
		card.Brand, card.Last4 = saved.Brand, saved.Last4
	}
	switch label := d.say("Payment method"); {
	case method == nil || d.order != nil && d.order.PaymentStatus == resources.Free:
	case method.Offline() && d.e.Letter == resources.RenewedLetter && d.order.PaymentStatus == resources.Authorized:
		d.addDetail(label, append([]string{cmp.Or(method.Name, d.say("Bank transfer"))}, strings.Split(method.Instructions, "\n")...)...)
	case method.Offline():
		d.addDetail(label, cmp.Or(method.Name, d.say("Bank transfer")))
	case card.Last4 != "":
		d.addDetail(label, d.say("{brand} ending in {digits}", cmp.Or(locale.Capital(card.Brand), d.say("Card")), card.Last4))
	default:
		d.addDetail(label, cmp.Or(d.Card, method.Name, d.say("Card")))
	}
}
