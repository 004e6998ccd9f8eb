package resources

import "rondo/resources/schema"

// PriceList is a set of prices in one currency.
type PriceList struct {
	schema.Base
	Name         string `attr:"name" write:"admin" rule:"required"`
	CurrencyCode string `attr:"currency_code" write:"admin,once" rule:"required,currency"`
	TaxIncluded  bool   `attr:"tax_included" write:"admin" default:"true"`
	// ExchangeRate is what one whole unit of the base list's currency is worth in this one's, as a decimal.
	ExchangeRate string `attr:"exchange_rate" write:"admin"`
	BaseID       string `rel:"base_price_list>price_lists" write:"admin" gone:"lock"`
}

// PriceLists declares PriceList.
var PriceLists = schema.Declare[*PriceList](schema.Kind{
	Type:  "price_lists",
	About: "A set of prices in one currency. With a base_price_list, what has no price here costs its price there times exchange_rate.",
	Ops:   schema.All, Guests: schema.Browse, Customers: schema.Browse,
	Related: []*schema.Relationship{schema.HasMany("prices", "prices", "price_list_id").Unbounded()},
})

// Kind implements schema.Record.
func (*PriceList) Kind() *schema.Kind { return PriceLists }

// Price is what one SKU costs in one price list.
type Price struct {
	schema.Base
	Amount       int64  `attr:"amount_cents" write:"admin" rule:"required"`
	CompareAt    *int64 `attr:"compare_at_amount_cents" write:"admin"`
	CurrencyCode string `attr:"currency_code"`
	SKUCode      string `attr:"sku_code" write:"admin"`
	// Converted is true of a price that follows the base list. It is stored, so that it can be listed, filtered and included as any other.
	Converted bool `attr:"converted"`

	PriceListID string `rel:"price_list>price_lists" write:"admin,once" rule:"required" gone:"delete"`
	SKUID       string `rel:"sku>skus" write:"admin" gone:"delete"`
}

// Prices declares Price.
var Prices = schema.Declare[*Price](schema.Kind{
	Type:  "prices",
	About: "What one SKU costs in one price list. Name the SKU by sku_code or by its relationship.",
	Ops:   schema.All, Guests: schema.Browse, Customers: schema.Browse,
	PartOf:   "price_list",
	Computed: []schema.Computed{schema.Compute("original_amount_cents", func(p *Price) int64 { return p.Amount })},
	Indexes:  []schema.Index{schema.Unique("sku_id", "price_list_id"), schema.By("price_list_id")},
})

// Kind implements schema.Record.
func (*Price) Kind() *schema.Kind { return Prices }
