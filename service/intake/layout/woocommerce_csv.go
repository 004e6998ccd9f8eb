package layout

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"
)

// wooImport is what the Subscriptions Importer and Exporter plugin reads. It has no ids.
var wooImport = &Layout{
	System: "woocommerce", Vendor: "WooCommerce", Name: "WooCommerce's import layout", InUTC: true, OneRowEach: true, Advice: wooAdvice,
	Marks: names("subscription_status billing_period next_payment_date order_items payment_method_post_meta"),
	Needs: names("subscription_status billing_period next_payment_date order_items"),
	Copies: withWooAddresses(map[string]string{
		"customer_id": "customer_id", "frequency": "billing_period", "interval_count": "billing_interval", "currency_code": "order_currency",
		"starts_at": "start_date", "trial_ends_at": "trial_end_date", "next_run_at": "next_payment_date", "cancelled_at": "cancelled_date", "expires_at": "end_date",
		"order_total": "order_total", "order_shipping": "order_shipping", "order_tax": "order_tax",
	}),
	Reads: names(`subscription_status customer_email billing_email order_items coupon_items fee_items fee_total last_payment_date
		payment_method requires_manual_renewal payment_method_post_meta payment_method_user_meta`),
	Skips: names(`customer_username customer_password customer_note order_shipping_tax fee_tax_total cart_discount cart_discount_tax
		payment_method_title shipping_method order_notes tax_items download_permissions row_description*`),
	read: readWooRow,
}

// wooExport is what that plugin writes. A merchant may drop any column, so one that is missing shows nothing.
var wooExport = func() *Layout {
	l := *wooImport
	l.Name = "a WooCommerce Subscriptions export"
	l.Marks = append(slices.Clone(l.Marks), "subscription_id")
	l.Needs = append(slices.Clone(l.Needs), "billing_interval", "end_date", "order_currency", "payment_method", "requires_manual_renewal")
	l.Copies = maps.Clone(l.Copies)
	l.Copies["reference"] = "subscription_id"
	return &l
}()

func readWooRow(row Row, s *Subscription) {
	s.Cells["customer_email"] = row.First("customer_email", "billing_email")
	s.takeWooStatus(row("subscription_status"))
	s.takeWooDates()
	last := row("last_payment_date")
	s.takeWooLastPayment(last, last.Text != "" && isNoWooDate(last)) // An empty cell says nothing.
	meta := pairs(row("payment_method_user_meta").Text, "|", ":")
	maps.Copy(meta, pairs(row("payment_method_post_meta").Text, "|", ":"))
	s.takeWooPayment(row("payment_method"), s.isTrue(row("requires_manual_renewal")), row("payment_method_post_meta"), meta)
	if row("coupon_items").Text != "" {
		s.notice(wooCoupon)
	}
	s.Cells["order_fees"] = row("fee_total")
	if fees := row("fee_items"); row("fee_total").Text == "" && fees.Text != "" {
		s.Cells["order_fees"] = fees.WithNumber(sumOfWooFees(fees.Text))
	}
	items := row("order_items")
	for _, text := range splitWooItems(items.Text) {
		fields, sound := wooFields(text)
		if !sound {
			s.refuse(items, "is not a list of items such as product_id:11|quantity:2|total:31.00; if a name holds | or ;, take that out")
		}
		s.addWooLine(items, wooLine{
			code: fields["product_id"], name: fields["name"], quantity: fields["quantity"],
			total: cmp.Or(fields["total"], fields["subtotal"]), tax: fields["tax"], meta: pairs(fields["meta"], "+", "="),
		})
	}
	s.needWooItems(items)
}

// pairs reads a list of keys and values. It leaves out those with no value.
func pairs(text, between, after string) map[string]string {
	all := map[string]string{}
	for pair := range strings.SplitSeq(text, between) {
		key, value, _ := strings.Cut(pair, after)
		if strings.TrimSpace(value) != "" {
			all[strings.TrimSpace(key)] = strings.TrimSpace(value)
		}
	}
	return all
}

func sumOfWooFees(text string) string {
	var totals []string
	for fee := range strings.SplitSeq(text, ";") {
		totals = append(totals, pairs(fee, "|", ":")["total"])
	}
	return sum(totals)
}

// sum adds those of some texts that are plain numbers.
func sum(numbers []string) string {
	var total decimal.Decimal
	for _, text := range numbers {
		total = total.Add(plainNumber(text))
	}
	return total.String()
}

// plainNumber is zero for any other text. It takes no exponent, as a huge one would take for ever to work with.
func plainNumber(text string) decimal.Decimal {
	if len(text) > 40 || strings.ContainsAny(text, "eE") {
		return decimal.Zero
	}
	number, _ := decimal.NewFromString(text)
	return number
}

var wooItemKeys = names("product_id name quantity subtotal subtotal_tax total tax meta")

func startsWithWooKey(text string) bool {
	key, _, found := strings.Cut(text, ":")
	return found && slices.Contains(wooItemKeys, strings.TrimSpace(key))
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// splitWooItems splits at each ; that starts an item. The exporter leaves one in a name as it is.
func splitWooItems(text string) (items []string) {
	parts := strings.Split(strings.TrimSuffix(text, ";"), ";")
	if text == "" {
		return nil
	}
	end := len(parts)
	for i, part := range slices.Backward(parts) {
		// A bare id is a whole item, so a number with more of the item after it is in a name.
		if i == 0 || startsWithWooKey(part) || isDigits(strings.TrimSpace(part)) && end == i+1 {
			items, end = append(items, strings.Join(parts[i:end], ";")), i
		}
	}
	slices.Reverse(items)
	return items
}

// wooFields reads an item. A | that starts no field is a part of the name.
func wooFields(text string) (fields map[string]string, sound bool) {
	if id := strings.TrimSpace(text); isDigits(id) {
		return map[string]string{"product_id": id}, true
	}
	fields = map[string]string{}
	var key string
	for part := range strings.SplitSeq(text, "|") {
		if !startsWithWooKey(part) {
			if key != "name" && key != "meta" {
				return fields, false
			}
			fields[key] += "|" + part
			continue
		}
		name, value, _ := strings.Cut(part, ":")
		key = strings.TrimSpace(name)
		if _, twice := fields[key]; twice {
			return fields, false
		}
		fields[key] = value
	}
	for key, value := range fields {
		fields[key] = strings.TrimSpace(value)
	}
	_, named := fields["product_id"]
	return fields, named
}
