// Package intake understands a file of subscriptions: its columns, its dates and its amounts. It knows nothing of a shop.
package intake

import (
	"slices"
	"strings"
	"unicode"

	"rondo/resources/problem"
)

// Required are the columns that every file has.
var Required = []string{"reference", "customer_email", "frequency", "next_run_at", "sku_code", "quantity"}

// ItemColumns belong to one row. Every other column is the subscription's.
var ItemColumns = []string{
	"sku_code", "quantity", "name", "unit_amount", "fixed_price", "item_runs_remaining", "item_metadata", "plan", "unbilled_usage", "rondo_paid", "rondo_offer_taken",
	"unit_amount_cents", "line_amount", "line_tax", "last_paid_at", "notices", "rondo_usage_from",
}

// DateColumns hold times.
var DateColumns = []string{
	"next_run_at", "starts_at", "expires_at", "anchor_at", "pause_at", "resume_at", "cancel_at", "cancelled_at", "paid_through_at", "payment_source_expires_at",
	"trial_ends_at", "counted_from", "period_start", "last_paid_at", "rondo_usage_from",
}

// amountColumns hold money in major units.
var amountColumns = []string{"unit_amount", "credit_amount", "platform_fee_amount", "line_amount", "line_tax", "order_total", "order_shipping", "order_tax", "order_fees"}

// numberColumns hold numbers, whose decimal mark the whole file decides.
var numberColumns = append([]string{
	"quantity", "runs_remaining", "item_runs_remaining", "unbilled_usage", "installments", "renewal_alert_period", "users_count",
	"unit_amount_cents", "interval_count", "day_of_month", "order_tax_percent",
}, amountColumns...)

// AddressFields each make a column after shipping_ and one after billing_.
var AddressFields = []string{"first_name", "last_name", "company", "line_1", "line_2", "city", "zip_code", "state_code", "country_code", "phone", "email"}

// Columns are those of an export, in its order.
var Columns = slices.Concat(Required, []string{
	"name", "unit_amount", "currency_code", "status", "starts_at", "expires_at", "runs_remaining", "payment_method", "customer_token", "payment_source_token",
}, prefixed("shipping_"), prefixed("billing_"), []string{
	"market", "shipping_method", "payment_source_name", "payment_source_expires_at", "time_zone", "anchor_at", "pause_at", "resume_at", "cancel_at", "cancelled_at", "paid_through_at",
	"description", "cancellation_reason", "metadata", "installments", "credit_amount", "platform_fee_amount", "place_target_order", "renewal_alert_period",
	"fixed_price", "item_runs_remaining", "item_metadata", "plan", "unbilled_usage", "rondo_id", "rondo_number", "rondo_paid", "rondo_offer_taken",
	"group_key", "payment_fields", "users_count", "rondo_usage_from",
})

// Readable are all that a file may have: an export's, and those that say a thing as other systems do.
var Readable = slices.Concat(Columns, []string{
	"interval_count", "unit_amount_cents", "line_amount", "line_tax", "cancel_at_period_end", "trial_ends_at", "day_of_month", "customer_id", "customer_name",
	"order_total", "order_shipping", "order_tax", "order_tax_percent", "order_fees",
})

// everyColumn adds those that only a layout fills in. Package layout explains gateway and ask_stripe. counted_from is an anchor,
// if the next run is one of its dates. period_start begins the period that the next run ends, and unpaid says that this was not paid for.
// given says that it may not have been, as an old last_paid_at does.
var everyColumn = slices.Concat(Readable, []string{"gateway", "ask_stripe", "counted_from", "period_start", "last_paid_at", "unpaid", "given", "notices"})

func prefixed(prefix string) (names []string) {
	for _, field := range AddressFields {
		names = append(names, prefix+field)
	}
	return names
}

var addressWords = strings.NewReplacer("shippingaddress", "shipping", "billingaddress", "billing")

// fold keeps only the letters and digits of a header, in lower case.
func fold(header string) string {
	return addressWords.Replace(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, header))
}

// inFlag returns a header as it can stand between quotes in a command. It folds as the header does.
func inFlag(header string) string {
	return problem.Clip(strings.Join(strings.FieldsFunc(header, func(r rune) bool { return !unicode.IsGraphic(r) || strings.ContainsRune(" \"`$\\!=", r) }), " "))
}

// places gives each column its place in everyColumn.
var places = func() map[string]int {
	all := map[string]int{}
	for i, name := range everyColumn {
		all[name] = i
	}
	return all
}()

// among returns, for each place, whether its column is one of some.
func among(columns []string) []bool {
	is := make([]bool, len(everyColumn))
	for _, column := range columns {
		is[places[column]] = true
	}
	return is
}

var ofItem, isDate, isNumber = among(ItemColumns), among(DateColumns), among(numberColumns)

// byFold finds each of some names by its folded form.
func byFold(names []string) map[string]string {
	all := make(map[string]string, len(names))
	for _, name := range names {
		all[fold(name)] = name
	}
	return all
}

var ownColumns = byFold(Readable)
