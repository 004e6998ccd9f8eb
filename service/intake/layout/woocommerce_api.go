package layout

import "cmp"

// wooAPI is the answer of /wp-json/wc/v3/subscriptions.
var wooAPI = &Layout{
	System: "woocommerce", Vendor: "WooCommerce", Name: "a list from WooCommerce's REST API", InUTC: true, OneRowEach: true, Advice: wooAdvice,
	Marks: names("billing_period line_items next_payment_date_gmt start_date_gmt meta_data"),
	Needs: names("id status currency billing_period billing_interval next_payment_date_gmt end_date_gmt line_items payment_method"),
	Copies: withWooAddresses(map[string]string{
		"reference": "id", "customer_id": "customer_id", "customer_email": "billing_email", "currency_code": "currency",
		"frequency": "billing_period", "interval_count": "billing_interval", "starts_at": "start_date_gmt", "trial_ends_at": "trial_end_date_gmt",
		"next_run_at": "next_payment_date_gmt", "cancelled_at": "cancelled_date_gmt", "expires_at": "end_date_gmt",
		"order_total": "total", "order_shipping": "shipping_total", "order_tax": "total_tax",
	}),
	Reads: names("status line_items fee_lines coupon_lines meta_data payment_method requires_manual_renewal last_payment_date_gmt"),
	Skips: names(`parent_id number version order_key prices_include_tax date_* payment_retry_date_gmt discount_total discount_tax
		shipping_tax cart_tax cart_hash tax_lines shipping_lines payment_method_title payment_url payment_details* customer_* created_via transaction_id
		resubscribed_* removed_line_items refunds is_editable needs_payment needs_processing currency_symbol trial_period suspension_count links*`),
	read: readWooObject,
}

type wooMeta []struct{ Key, Value scalar }

func (m wooMeta) values() map[string]string {
	values := make(map[string]string, len(m))
	for _, pair := range m {
		if pair.Value != "" {
			values[string(pair.Key)] = string(pair.Value)
		}
	}
	return values
}

func readWooObject(row Row, s *Subscription) {
	s.takeWooStatus(row("status"))
	s.takeWooDates()
	last := row("last_payment_date_gmt")
	s.takeWooLastPayment(last, last.Header != "" && isNoWooDate(last))
	meta := decode[wooMeta](s, row("meta_data")).values()
	manual := s.isTrue(row("requires_manual_renewal")) || s.isTrue(row("meta_data").With(meta["_requires_manual_renewal"]))
	s.takeWooPayment(row("payment_method"), manual, row("meta_data"), meta)
	if len(decode[[]struct{}](s, row("coupon_lines"))) > 0 {
		s.notice(wooCoupon)
	}
	var fees []string
	for _, fee := range decode[[]struct{ Total scalar }](s, row("fee_lines")) {
		fees = append(fees, string(fee.Total))
	}
	s.Cells["order_fees"] = row("fee_lines").WithNumber(sum(fees))

	type line struct {
		Name, SKU, Quantity, Total scalar
		Product                    scalar  `json:"product_id"`
		Variation                  scalar  `json:"variation_id"`
		Tax                        scalar  `json:"total_tax"`
		Meta                       wooMeta `json:"meta_data"`
	}
	for _, l := range decode[[]line](s, row("line_items")) {
		if l.Variation == "0" {
			l.Variation = ""
		}
		s.addWooLine(row("line_items"), wooLine{
			code: string(cmp.Or(l.SKU, l.Variation, l.Product)), name: string(l.Name),
			quantity: string(l.Quantity), total: string(l.Total), tax: string(l.Tax), meta: l.Meta.values(),
		})
	}
	s.needWooItems(row("line_items"))
}
