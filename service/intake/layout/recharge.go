package layout

import (
	"cmp"
	"strings"
)

// recharge is Recharge's migration template. It has a row for each product, and no ids.
var recharge = &Layout{
	System: "recharge", Vendor: "Recharge", Name: "Recharge's migration template",
	Marks: names("recurring_price charge_interval_unit_type charge_interval_frequency next_charge_date external_variant_id shipping_email"),
	Needs: names("shipping_email quantity recurring_price charge_interval_unit_type charge_interval_frequency next_charge_date"),
	Copies: addressColumns(addressColumns(map[string]string{
		"customer_email": "shipping_email", "frequency": "charge_interval_unit_type", "interval_count": "charge_interval_frequency",
		"next_run_at": "next_charge_date", "day_of_month": "charge_on_day_of_month", "currency_code": "presentment_currency",
	}, "shipping_", "shipping_", "first_name last_name company address_1 address_2 city zip province country phone"),
		"billing_", "billing_", "first_name last_name company address_1 address_2 city postalcode province_state country phone"),
	Reads: names(`status sku external_variant_id external_product_id external_product_name external_variant_name quantity recurring_price
		shipping_interval_unit_type shipping_interval_frequency order_interval_unit_type order_interval_frequency is_prepaid
		number_charges_until_expiration discount_code charge_on_day_of_week customer_stripe_id stripe_payment_method_id
		authorizedotnet_customer_profile_id authorizedotnet_customer_payment_profile_id last_charge_date last_success_charge`),
	Skips: names("customer_created_at"),
	Advice: []string{
		"Rows with one email, address, schedule and card are one subscription, as Recharge charges them together.",
		"Recharge goes on charging these subscriptions until you cancel them there. Do that before Rondo's first renewal, or both will charge.",
	},
	read: readRechargeRow,
}

var rechargeStatuses = map[string]standing{
	"": {status: "active"}, "active": {status: "active"}, "paused": {status: "paused", given: true},
	"cancelled": {status: "cancelled"}, "canceled": {status: "cancelled"}, "expired": {status: "cancelled"}, "inactive": {status: "cancelled"},
}

// rechargeShared are the columns in which the rows of one subscription agree.
var rechargeShared = names(`customer_email status frequency interval_count next_run_at day_of_month currency_code customer_token payment_source_token
	shipping_first_name shipping_last_name shipping_line_1 shipping_line_2 shipping_zip_code`)

func readRechargeRow(row Row, s *Subscription) {
	s.takeStatus(row("status"), row("status").Word(), rechargeStatuses)
	s.refusePrepaid(row)
	s.refuseIfSet(row("number_charges_until_expiration"), "ends the subscription, and does not say how many charges are left; put that in a column runs_remaining")
	s.refuseIfSet(row("discount_code"), "is a discount, and the file does not say how much; take it off recurring_price")

	if row("charge_on_day_of_week").Text != "" {
		s.notice("has a day of the week for its charges. Rondo keeps to the day of its next charge instead")
	}

	if profile := row("authorizedotnet_customer_profile_id"); profile.Text != "" {
		s.Cells["gateway"], s.Cells["customer_token"] = profile.With("authorizedotnet"), profile
		s.Cells["payment_source_token"] = row("authorizedotnet_customer_payment_profile_id")
	} else if customer := row("customer_stripe_id"); customer.Text != "" {
		s.Cells["gateway"], s.Cells["customer_token"], s.Cells["payment_source_token"] = customer.With(Stripe), customer, row("stripe_payment_method_id")
		s.set("ask_stripe", AskForCustomer)
	}

	name := row("external_product_name")
	if variant := row("external_variant_name").Text; variant != "" && variant != "Default Title" {
		name = name.With(name.Text + ", " + variant)
	}
	code := row.First("sku", "external_variant_id", "external_product_id")
	s.Items = []Cells{{"sku_code": code.With(PlainID(code.Text)), "name": name, "quantity": row("quantity"), "unit_amount": row("recurring_price")}}
	s.Cells["last_paid_at"] = row.First("last_success_charge", "last_charge_date")
	if row("quantity").Text != "1" {
		s.notice("has a quantity above 1, and recurring_price was read as the price of one")
	}
	shared := make([]string, len(rechargeShared))
	for i, column := range rechargeShared {
		shared[i] = s.Cells[column].Text
	}
	s.Group = strings.ToLower(strings.Join(shared, "\n"))
}

// refusePrepaid refuses a subscription that is not charged once for each shipment.
func (s *Subscription) refusePrepaid(row Row) {
	const why = "makes it prepaid, with one charge for several shipments, which Rondo cannot express; let its term run out in Recharge"
	unit := func(c Cell) string { return strings.TrimSuffix(c.Word(), "s") }
	shipsEvery, charged := row.First("shipping_interval_frequency", "order_interval_frequency"), row("charge_interval_unit_type")
	shipsIn := row.First("shipping_interval_unit_type", "order_interval_unit_type")
	switch {
	case shipsEvery.Text != "" && cmp.Or(shipsEvery.Number, shipsEvery.Text) != cmp.Or(row("charge_interval_frequency").Number, row("charge_interval_frequency").Text):
		s.refuse(shipsEvery, why)
	case shipsIn.Text != "" && unit(shipsIn) != unit(charged):
		s.refuse(shipsIn, why)
	case s.isTrue(row("is_prepaid")):
		s.refuse(row("is_prepaid"), why)
	}
}
