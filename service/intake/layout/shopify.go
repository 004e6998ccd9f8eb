package layout

import (
	"regexp"
	"strings"
)

// shopify is the contracts of the Shopify Subscriptions app. A contract's later rows have only its handle and a line.
// Its cards are Shopify's own, which no other system can charge.
var shopify = &Layout{
	System: "shopify", Vendor: "Shopify", Name: "Shopify Subscriptions contracts",
	Marks: names("handle upcoming_billing_date cadence_interval line_variant_id line_current_price"),
	Needs: names("handle status upcoming_billing_date currency_code cadence_interval cadence_interval_count line_variant_id line_quantity line_current_price"),
	Copies: addressColumns(map[string]string{
		"reference": "handle", "next_run_at": "upcoming_billing_date", "currency_code": "currency_code",
		"frequency": "cadence_interval", "interval_count": "cadence_interval_count", "order_shipping": "delivery_price",
	}, "shipping_", "delivery_address_", "first_name last_name company address1 address2 city zip province_code country_code phone"),
	Reads:  names("status customer_id delivery_method_type line_variant_id line_quantity line_current_price line_selling_plan_name"),
	Skips:  names("customer_payment_method_id delivery_local_delivery_* delivery_pickup_* line_selling_plan_*"),
	Advice: []string{"Shopify goes on charging these contracts until you cancel them there. Do that before Rondo's first renewal, or both will charge."},
	read:   readShopifyRow,
}

var shopifyStatuses = map[string]standing{
	"active": {status: "active"}, "paused": {status: "paused", given: true}, "cancelled": {status: "cancelled"}, "expired": {status: "cancelled"},
	"failed": {status: "paused", unpaid: true, notice: "was stopped by a failed payment. It comes in paused, and Rondo collects no earlier renewal"},
}

var prepaid = regexp.MustCompile(`(?i)pre[- ]?pa(id|y\b)`)

func readShopifyRow(row Row, s *Subscription) {
	if status := row("status"); status.Text != "" || row("cadence_interval").Text != "" && status.Header != "" {
		s.takeStatus(status, status.Word(), shopifyStatuses)
	}
	s.Cells["customer_id"] = row("customer_id").With(PlainID(row("customer_id").Text))
	if row("delivery_method_type").Word() == "pickup" {
		s.notice("is picked up, which Rondo does not know of. It is sent by the market's shipping method")
	}
	if plan := row("line_selling_plan_name"); prepaid.MatchString(plan.Text) {
		s.refuseIfSet(plan, "looks prepaid, with one charge for several shipments, which Rondo cannot express")
	}
	variant := row("line_variant_id")
	s.Items = []Cells{{"sku_code": variant.With(PlainID(variant.Text)), "quantity": row("line_quantity"), "unit_amount": row("line_current_price")}}
}

// PlainID returns an id without what Shopify may put before it: an apostrophe for spreadsheets, or gid://shopify/Type/.
func PlainID(text string) string {
	if strings.HasPrefix(text, "gid://") {
		return text[strings.LastIndex(text, "/")+1:]
	}
	return strings.TrimPrefix(text, "'")
}
