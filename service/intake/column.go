// Package intake understands a file of subscriptions: its columns, its dates and its amounts. It knows nothing of a shop.
package intake

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"rondo/resources/problem"
)

// Required are the columns that every file has.
var Required = []string{"reference", "customer_email", "frequency", "next_run_at", "sku_code", "quantity"}

// ItemColumns belong to one row. Every other column is the subscription's.
var ItemColumns = []string{"sku_code", "quantity", "name", "unit_amount", "fixed_price", "item_runs_remaining", "item_metadata", "plan", "unbilled_usage", "rondo_paid", "rondo_offer_taken"}

// DateColumns hold times.
var DateColumns = []string{"next_run_at", "starts_at", "expires_at", "anchor_at", "pause_at", "resume_at", "cancel_at", "cancelled_at", "paid_through_at", "payment_source_expires_at"}

// numberColumns hold numbers, whose decimal mark the whole file decides.
var numberColumns = []string{
	"unit_amount", "credit_amount", "platform_fee_amount", "quantity", "runs_remaining", "item_runs_remaining", "unbilled_usage", "installments", "renewal_alert_period",
}

// AddressFields each make a column after shipping_ and one after billing_.
var AddressFields = []string{"first_name", "last_name", "company", "line_1", "line_2", "city", "zip_code", "state_code", "country_code", "phone", "email"}

// Columns is every column, in the order of an export.
var Columns = slices.Concat(Required, []string{
	"name", "unit_amount", "currency_code", "status", "starts_at", "expires_at", "runs_remaining", "payment_method", "customer_token", "payment_source_token",
}, prefixed("shipping_"), prefixed("billing_"), []string{
	"market", "shipping_method", "payment_source_name", "payment_source_expires_at", "time_zone", "anchor_at", "pause_at", "resume_at", "cancel_at", "cancelled_at", "paid_through_at",
	"description", "cancellation_reason", "metadata", "installments", "credit_amount", "platform_fee_amount", "place_target_order", "renewal_alert_period",
	"fixed_price", "item_runs_remaining", "item_metadata", "plan", "unbilled_usage", "rondo_id", "rondo_number", "rondo_paid", "rondo_offer_taken",
})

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

// places gives each column its place in Columns.
var places = func() map[string]int {
	all := map[string]int{}
	for i, name := range Columns {
		all[name] = i
	}
	return all
}()

// headers returns the column that each folded header means, under a map from a file's own names.
func headers(renamed map[string]string) (map[string]string, error) {
	ours := map[string]string{}
	for _, name := range Columns {
		ours[fold(name)] = name
	}
	all := maps.Clone(ours)
	for theirs, wanted := range renamed {
		if all[fold(theirs)] = ours[fold(wanted)]; all[fold(theirs)] == "" && wanted != "" {
			return nil, fmt.Errorf("the map names %q, which is not a column%s", problem.Clip(wanted), problem.Hint(wanted, Columns))
		}
	}
	return all, nil
}
