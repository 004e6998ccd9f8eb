package resources

import (
	"fmt"
	"slices"

	"rondo/resources/pricing"
	"rondo/resources/problem"
	"rondo/resources/schema"
)

// Offer is what shipping and payment methods share: a price, and where it applies.
type Offer struct {
	CurrencyCode string `attr:"currency_code" write:"admin" rule:"currency"`
	MarketID     string `rel:"market>markets" write:"admin" gone:"delete"`
}

// OpenTo reports whether an order in this market and currency may use the method.
func (o Offer) OpenTo(marketID, currencyCode string) bool {
	return (o.MarketID == "" || o.MarketID == marketID) && (o.CurrencyCode == "" || o.CurrencyCode == currencyCode)
}

// ShippingMethod is a way to deliver an order, at a flat price.
type ShippingMethod struct {
	schema.Base
	Name         string   `attr:"name" write:"admin" rule:"required"`
	Price        int64    `attr:"price_amount_cents" write:"admin" rule:"required"`
	FreeOver     *int64   `attr:"free_over_amount_cents" write:"admin"`
	CountryCodes []string `attr:"country_codes" write:"admin"`
	Offer
	Switch
}

// ShippingMethods declares ShippingMethod.
var ShippingMethods = schema.Declare[*ShippingMethod](schema.Kind{
	Type:  "shipping_methods",
	About: "A way to deliver an order, at a flat price. Without a market it serves them all.",
	Ops:   schema.All, Guests: schema.Browse, Customers: schema.Browse,
	Computed: []schema.Computed{
		schema.Constant("scheme", "flat"), schema.Constant("use_subtotal", true), schema.LookUp[schema.Amount]("price_amount_for_shipment_cents"),
	},
})

// Kind implements schema.Record.
func (*ShippingMethod) Kind() *schema.Kind { return ShippingMethods }

// Validate implements schema.Validator.
func (m *ShippingMethod) Validate() error {
	for _, code := range m.CountryCodes {
		if !schema.IsCountry(code) {
			return problem.Invalid("country_codes", "%q is not a two-letter country code such as US", problem.Clip(code))
		}
	}
	return nil
}

// Terms returns the method's price. No method is free shipping.
func (m *ShippingMethod) Terms() pricing.Shipping {
	if m == nil {
		return pricing.Shipping{}
	}
	return pricing.Shipping{Price: m.Price, FreeOver: m.FreeOver}
}

// Refuses says why the method cannot deliver an order, or returns "" if it can.
func (m *ShippingMethod) Refuses(o *Order) string {
	switch {
	case !m.Enabled():
		return fmt.Sprintf("the shipping method %q is disabled", m.Name)
	case !m.OpenTo(o.MarketID, o.CurrencyCode):
		return fmt.Sprintf("the shipping method %q is for another market or currency", m.Name)
	case len(m.CountryCodes) > 0 && o.CountryCode == "":
		return fmt.Sprintf("the shipping method %q needs a shipping address", m.Name)
	case len(m.CountryCodes) > 0 && !slices.Contains(m.CountryCodes, o.CountryCode):
		return fmt.Sprintf("the shipping method %q does not deliver to %s", m.Name, o.CountryCode)
	}
	return ""
}
