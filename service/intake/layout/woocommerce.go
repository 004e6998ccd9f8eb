package layout

import (
	"cmp"
	"encoding/json"
	"html"
	"slices"
	"strings"
)

// What all of WooCommerce's layouts share.

var wooStatuses = map[string]standing{
	"active":         {status: "active"},
	"pending-cancel": {status: "active", ending: true},
	"on-hold":        {status: "paused", given: true, notice: "is on hold, which is a pause or an unpaid renewal. It comes in paused, and Rondo collects no earlier renewal"},
	"pending":        {status: "draft", unpaid: true, notice: "has never been paid for, and comes in as a draft"},
	"cancelled":      {status: "cancelled"}, "expired": {status: "cancelled"}, "switched": {status: "cancelled"}, "trash": {status: "cancelled"},
}

var (
	wooByHand      = names("manual bacs cheque cod")
	wooStripeCards = names("stripe stripe_cc stripe_link stripe_applepay stripe_googlepay")
	wooAdvice      = []string{"WooCommerce goes on charging these subscriptions until you stop it. Do that before Rondo's first renewal, or both will charge."}
)

func withWooAddresses(copies map[string]string) map[string]string {
	const fields = "first_name last_name company address_1 address_2 city postcode state country phone"
	return addressColumns(addressColumns(copies, "shipping_", "shipping_", fields), "billing_", "billing_", fields)
}

func (s *Subscription) takeWooStatus(cell Cell) {
	s.takeStatus(cell, strings.TrimPrefix(cmp.Or(cell.Word(), "pending"), "wc-"), wooStatuses)
}

func isNoWooDate(cell Cell) bool { return cell.IsZero() || strings.HasPrefix(cell.Text, "0000-") }

// takeWooDates follows the status, and the copies of the dates. A last period has no next payment, and runs to its end.
func (s *Subscription) takeWooDates() {
	for _, column := range names("starts_at trial_ends_at next_run_at cancelled_at expires_at") {
		if cell := s.Cells[column]; isNoWooDate(cell) {
			s.Cells[column] = cell.With("")
		}
	}
	end := s.Cells["expires_at"]
	switch {
	case s.ended():
		if end.Text != "" {
			s.Cells["cancelled_at"] = end
		}
		delete(s.Cells, "expires_at")
		return
	case end.Text == "":
	case s.Cells["cancel_at_period_end"].Text != "":
		s.Cells["next_run_at"] = end
		delete(s.Cells, "expires_at")
	case s.Cells["next_run_at"].Text == "" && s.Cells["status"].Text == "active":
		s.Cells["next_run_at"] = end
	}
	delete(s.Cells, "cancelled_at") // One that has been started again keeps the date.
}

// takeWooLastPayment takes the date of the last payment. With none true, the file says that there has been none.
func (s *Subscription) takeWooLastPayment(last Cell, none bool) {
	if none {
		s.set("given", "true")
	} else {
		s.Cells["last_paid_at"] = last
	}
}

// needWooItems follows the lines.
func (s *Subscription) needWooItems(from Cell) {
	if len(s.Items) == 0 {
		s.refuse(from, "has nothing to order; add an item, or remove the subscription")
	}
}

// takeWooPayment reads only the tokens of the gateway in use, as those of an earlier one stay in the meta.
func (s *Subscription) takeWooPayment(gateway Cell, manual bool, source Cell, meta map[string]string) {
	id := gateway.Word()
	if manual || gateway.Header != "" && id == "" || slices.Contains(wooByHand, id) {
		s.Cells["gateway"] = gateway.With(ByHand)
		return
	}
	customer, token := meta["_wc_"+id+"_customer_id"], meta["_wc_"+id+"_payment_token"]
	if strings.HasPrefix(id, Stripe) {
		customer = cmp.Or(meta["_stripe_customer_id"], meta["_wc_stripe_customer"])
		token = cmp.Or(meta["_stripe_source_id"], meta["_stripe_card_id"], meta["_payment_method_token"])
	}
	if slices.Contains(wooStripeCards, id) {
		id = Stripe
		s.set("ask_stripe", AskForCustomer)
	}
	if strings.HasPrefix(id, "paypal") && meta["_paypal_subscription_id"] != "" {
		token = meta["_paypal_subscription_id"]
		s.notice("is paid through PayPal, which may go on charging until you cancel it there")
	}
	s.Cells["gateway"], s.Cells["customer_token"], s.Cells["payment_source_token"] = gateway.With(id), source.With(customer), source.With(token)
}

const wooCoupon = "has a coupon. Its prices have that taken off, and stay so for as long as it runs"

// wooLine is an item, as either layout has it.
type wooLine struct {
	code, name, quantity, total, tax string
	meta                             map[string]string
}

func (s *Subscription) addWooLine(from Cell, line wooLine) {
	if line.quantity == "0" && plainNumber(line.total).IsZero() {
		return
	}
	line.name = html.UnescapeString(line.name)
	if line.code == "" || line.code == "0" {
		line.code = line.name // Its product has been deleted.
	}
	item := Cells{
		"sku_code": from.With(line.code), "name": from.With(line.name), "quantity": from.WithNumber(cmp.Or(line.quantity, "1")),
		"line_amount": from.WithNumber(line.total), "line_tax": from.WithNumber(line.tax),
	}
	for key := range line.meta {
		if strings.HasPrefix(key, "_") {
			delete(line.meta, key) // WooCommerce hides these too.
		}
	}
	if len(line.meta) > 0 {
		text, _ := json.Marshal(line.meta) // Strings cannot fail.
		item["item_metadata"] = from.With(string(text))
	}
	s.Items = append(s.Items, item)
}
