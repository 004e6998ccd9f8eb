package layout

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"rondo/gateways/payment"
	"rondo/resources"
)

// StripeAPI is the answer of /v1/subscriptions, in any version. A member of an object is the column object_member.
var StripeAPI = &Layout{
	System: "stripe", Vendor: "Stripe", Name: "a list from Stripe's API", InUTC: true, OneRowEach: true, Advice: []string{stripeAdvice},
	Marks: names("items_data billing_cycle_anchor cancel_at_period_end collection_method items_object"),
	Needs: names("id status items_data cancel_at_period_end"),
	Copies: map[string]string{
		"reference": "id", "customer_email": "customer_email", "customer_name": "customer_name", "description": "description", "metadata": "metadata",
		"counted_from": "billing_cycle_anchor", "trial_ends_at": "trial_end", "cancel_at": "cancel_at", "resume_at": "pause_collection_resumes_at",
	},
	Reads: names(`status currency customer customer_id start_date created current_period_end cancel_at_period_end canceled_at ended_at
		cancellation_details_comment cancellation_details_feedback pause_collection pause_collection_behavior collection_method billing
		default_payment_method default_payment_method_id default_payment_method_type default_payment_method_card default_source default_source_id
		customer_invoice_settings customer_default_source customer_shipping customer_address customer_balance customer_discount
		items_data items_has_more discounts discount_coupon default_tax_rates tax_percent automatic_tax_enabled
		schedule schedule_id pending_update_expires_at application_fee_percent transfer_data_destination on_behalf_of on_behalf_of_id`),
	Skips: names(`object livemode application* automatic_tax* billing_cycle_anchor_config* billing_mode* billing_thresholds* cancellation_details*
		current_period_start customer_* days_until_due default_payment_method_* default_source_* discount* invoice_* items_* latest_invoice* managed_payments*
		next_pending_invoice_item_invoice on_behalf_of_* payment_settings* pending_* plan quantity presentment_details* schedule_* start test_clock* transfer_data* trial_*`),
	read: readStripeObject,
}

func readStripeObject(row Row, s *Subscription) {
	s.takeStatus(row("status"), row("status").Word(), stripeStatuses)
	s.Cells["starts_at"] = row.First("start_date", "created")
	if pause := row.First("pause_collection_behavior", "pause_collection"); pause.Text != "" && s.Cells["status"].Text == "active" {
		s.Cells["status"] = pause.With("paused")
		s.set("given", "true")
	}
	if s.ended() {
		s.Cells["cancelled_at"] = row.First("ended_at", "canceled_at")
		s.Cells["cancellation_reason"] = row.First("cancellation_details_comment", "cancellation_details_feedback")
	} else if s.isTrue(row("cancel_at_period_end")) {
		s.set("cancel_at_period_end", "true")
	}
	s.refuseIfSet(row.First("schedule", "schedule_id"), "is a schedule of later changes, which an import cannot carry over")
	s.refuseIfSet(row("pending_update_expires_at"), "means that a change waits for its payment")
	s.refuseIfSet(row.First("application_fee_percent", "transfer_data_destination", "on_behalf_of", "on_behalf_of_id"), stripeConnect)
	if s.isTrue(row("automatic_tax_enabled")) {
		s.notice(stripeTax)
	}
	if !row("customer_balance").IsZero() {
		s.notice("has a customer with a balance in Stripe, which stays there")
	}
	s.takeStripeItems(row)
	s.takeStripeCollection(row.First("collection_method", "billing"))
	s.takeStripeCard(row)

	shipping := decode[struct {
		Name, Phone string
		Address     stripeAddress
	}](s, row("customer_shipping"))
	s.takeStripeAddress("shipping_", row("customer_shipping"), shipping.Name, shipping.Address)
	s.Cells["shipping_phone"] = row("customer_shipping").With(shipping.Phone)
	s.takeStripeAddress("billing_", row("customer_address"), row("customer_name").Text, decode[stripeAddress](s, row("customer_address")))
}

type stripeAddress struct {
	Line1, Line2, City, State, Country string
	PostalCode                         string `json:"postal_code"`
}

func (s *Subscription) takeStripeAddress(prefix string, from Cell, name string, a stripeAddress) {
	if from.Text == "" {
		return
	}
	last := strings.LastIndex(name, " ") + 1
	for field, text := range map[string]string{
		"first_name": strings.TrimSpace(name[:last]), "last_name": name[last:],
		"line_1": a.Line1, "line_2": a.Line2, "city": a.City, "zip_code": a.PostalCode, "state_code": a.State, "country_code": a.Country,
	} {
		s.Cells[prefix+field] = from.With(text)
	}
}

type stripeCard struct {
	Brand, Last4 string
	Month        int64 `json:"exp_month"`
	Year         int64 `json:"exp_year"`
}

type stripeMethod struct {
	Type string
	Card stripeCard
}

// takeStripeCard takes the card that Stripe would charge: the subscription's own, else the customer's default.
func (s *Subscription) takeStripeCard(row Row) {
	customer := row.First("customer_id", "customer")
	s.Cells["customer_id"], s.Cells["customer_token"] = customer, customer
	token := row.First("default_payment_method_id", "default_payment_method", "default_source_id", "default_source")
	method := stripeMethod{row("default_payment_method_type").Text, decode[stripeCard](s, row("default_payment_method_card"))}
	settings := row("customer_invoice_settings")
	if token.Text == "" {
		usual := decode[struct {
			Method link[stripeMethod] `json:"default_payment_method"`
		}](s, settings).Method
		source := row("customer_default_source")
		if strings.HasPrefix(source.Text, "{") {
			source.Text = decode[struct{ ID string }](s, source).ID
		}
		token, method = settings.With(cmp.Or(usual.ID, source.Text)), usual.Object
	}
	if settings.Text == "" && token.Text == "" {
		s.set("ask_stripe", AskForCustomer)
	}
	if !payment.IsStripeCard(token.Text, method.Type) {
		return
	}
	s.Cells["payment_source_token"] = token
	if card := method.Card; card.Year > 0 {
		s.set("payment_source_name", card.Brand+" "+card.Last4)
		s.set("payment_source_expires_at", resources.EndOfMonth(card.Month, card.Year).Format(time.RFC3339))
	}
}

func integer(n int64) string { return strconv.FormatInt(n, 10) }
