package resources

import (
	"strings"

	"rondo/resources/pricing"
	"rondo/resources/problem"
	"rondo/resources/schema"
)

// Market is a place to sell: one price list, its taxes, and its subscription terms.
type Market struct {
	schema.Base
	Name           string           `attr:"name" write:"admin" rule:"required"`
	Code           string           `attr:"code" write:"admin"`
	TaxRates       pricing.TaxRates `attr:"tax_rates" write:"admin"`
	FreightTaxable bool             `attr:"freight_taxable" write:"admin"`
	// SeparateAddresses has _shipping_address_same_as_billing and its converse make a second record, and not share one.
	SeparateAddresses bool `attr:"separate_addresses" write:"admin"`
	// PaymentUpdateURL is the storefront's page for adding a card.
	PaymentUpdateURL string `attr:"payment_update_url" write:"admin" rule:"url"`
	Brand

	PriceListID             string `rel:"price_list>price_lists" write:"admin" rule:"required" gone:"lock"`
	SubscriptionModelID     string `rel:"subscription_model>subscription_models" write:"admin" gone:"clear"`
	DefaultShippingMethodID string `rel:"default_shipping_method>shipping_methods" write:"admin" gone:"clear"`
}

// Markets declares Market.
var Markets = schema.Declare[*Market](schema.Kind{
	Type:  "markets",
	About: "A place to sell: one price list, its taxes, and its subscription terms.",
	Ops:   schema.All, Guests: schema.Browse, Customers: schema.Browse,
	Related:  []*schema.Relationship{schema.Alias("base_price_list", "price_lists", "price_list_id").Quietly()},
	Computed: []schema.Computed{schema.Constant("private", false)},
	Indexes:  []schema.Index{schema.Unique("code")},
})

// Kind implements schema.Record.
func (*Market) Kind() *schema.Kind { return Markets }

// Validate implements schema.Validator.
func (m *Market) Validate() error {
	var problems problem.List
	if strings.ContainsAny(m.Code, " \t\r\n") {
		problems.Add(problem.Invalid("code", "cannot hold a space, because a token's scope names it"))
	}
	if err := m.TaxRates.Check(); err != nil {
		problems.Add(problem.Invalid("tax_rates", "%v", err))
	}
	problems.Add(m.check()...)
	return problems.Err()
}
