package resources

import (
	"encoding/json"
	"time"

	"rondo/resources/schema"
)

// Checkout is what a storefront keeps on an order, for the pages that it is paid on.
type Checkout struct {
	// Token names a cart, and unlike its id gives no access to it.
	Token     string `attr:"token"`
	ReturnURL string `attr:"return_url" write:"shopper" rule:"url" personal:"clear"`
	// CartURL is long and masked, as the hosted cart puts the shopper's access token in it.
	CartURL    string `attr:"cart_url" write:"shopper" mask:"query" rule:"url,max=4096" personal:"clear"`
	TermsURL   string `attr:"terms_url" write:"shopper" rule:"url"`
	PrivacyURL string `attr:"privacy_url" write:"shopper" rule:"url"`
	// ExpiresAt is when a cart can no longer be placed.
	ExpiresAt      time.Time     `attr:"expires_at" write:"admin"`
	ExpirationInfo schema.Object `attr:"expiration_info" write:"admin" rule:"max=4096"`
	Consent
	// AcceptedFor is the fingerprint of the order that the consent was given to, and AcceptedTotal its total.
	AcceptedFor   string `db:"accepted_for"`
	AcceptedTotal int64  `db:"accepted_total"`
	// RefreshByHand is what a client has said in autorefresh. A cart is worked out at each change all the same.
	RefreshByHand bool `db:"refresh_by_hand"`

	AskAutorefresh  *bool  `input:"autorefresh" write:"shopper"`
	AskRefresh      bool   `input:"_refresh" write:"shopper"`
	Code            string `input:"gift_card_or_coupon_code" write:"shopper"`
	CloneBillingID  string `input:"_billing_address_clone_id" write:"shopper"`
	CloneShippingID string `input:"_shipping_address_clone_id" write:"shopper"`
	SaveBilling     bool   `input:"_save_billing_address_to_customer_address_book" write:"customer"`
	SaveShipping    bool   `input:"_save_shipping_address_to_customer_address_book" write:"customer"`
}

var orderFacts = []schema.Computed{
	schema.Compute("autorefresh", func(o *Order) bool { return !o.RefreshByHand }),
	schema.Compute("gift_card_or_coupon_code", func(o *Order) string { return o.CouponCode }),
	schema.Compute("shipments_count", (*Order).shipments),
	schema.Compute("tax_rate", func(o *Order) json.Number { return json.Number(o.TaxRate) }),
	schema.Compute("freight_taxable", (*Order).freightTaxable),
	schema.Constant("payment_method_taxable", false),
	schema.Constant("requires_billing_info", false),
	schema.Constant("place_async", false),
	// A guest may not learn whether an email has bought before.
	schema.LookUp[string]("customer_type").For(schema.Staff | schema.Customer),
	schema.LookUp[time.Time]("payment_updated_at"),
	checkoutURL,
}

// The fee of a payment method is never taxed, and credit lowers the tax of the lines that it pays for.
var orderAmounts = []schema.Computed{
	schema.Compute("refunded_amount_cents", func(o *Order) *int64 { return new(o.AmountRefunded()) }),
	schema.Compute("place_total_amount_cents", (*Order).placedTotal),
	schema.Compute("subtotal_tax_amount_cents", (*Order).LinesTax),
	schema.Compute("shipping_tax_amount_cents", func(o *Order) int64 { return o.ShippingTax }),
	schema.Constant[int64]("payment_method_tax_amount_cents", 0),
	schema.Constant[int64]("adjustment_tax_amount_cents", 0),
	schema.Compute("total_taxable_amount_cents", func(o *Order) int64 { return o.beforeTax(o.Total, o.Tax) }),
	schema.Compute("subtotal_taxable_amount_cents", func(o *Order) int64 { return o.beforeTax(o.Subtotal, o.LinesTax()) }),
	schema.Compute("shipping_taxable_amount_cents", func(o *Order) int64 { return o.beforeTax(o.Shipping, o.ShippingTax) }),
	schema.Compute("payment_method_taxable_amount_cents", func(o *Order) int64 { return o.PaymentFee }),
	schema.Compute("adjustment_taxable_amount_cents", func(o *Order) int64 { return o.Adjustment }),
}

// LinesTax returns the part of the order's tax that is on its lines.
func (o *Order) LinesTax() int64 { return o.Tax - o.ShippingTax }

func (o *Order) beforeTax(amount, tax int64) int64 {
	if o.TaxIncluded {
		return amount - tax
	}
	return amount
}

func (o *Order) placedTotal() *int64 {
	if o.PlacedAt.IsZero() {
		return nil
	}
	return &o.TotalWithTaxes
}

func (o *Order) shipments() int64 {
	if o.Ships {
		return 1
	}
	return 0
}

func (o *Order) freightTaxable() *bool {
	if o.TaxRate == "" && !o.FreightTaxable {
		return nil
	}
	return &o.FreightTaxable
}
