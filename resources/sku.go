package resources

import "rondo/resources/schema"

// SKU is a product in the catalogue.
type SKU struct {
	schema.Base
	Code             string `attr:"code" write:"admin" rule:"required"`
	Name             string `attr:"name" write:"admin" rule:"required"`
	Description      string `attr:"description" write:"admin" rule:"max=10000"`
	ImageURL         string `attr:"image_url" write:"admin" rule:"url"`
	DoNotShip        bool   `attr:"do_not_ship" write:"admin"`
	SubscriptionOnly bool   `attr:"subscription_only" write:"admin"`
	// The portal offers the products of one SwapGroup, and their plans, in place of each other.
	SwapGroup     string `attr:"swap_group" write:"admin" rule:"max=100"`
	OfferToAdd    bool   `attr:"offer_to_add" write:"admin"`
	OfferAsOneOff bool   `attr:"offer_as_one_off" write:"admin"`
	Switch
}

// SKUs declares SKU.
var SKUs = schema.Declare[*SKU](schema.Kind{
	Type:  "skus",
	About: "A product. Shoppers see those that have a price or a plan in their market.",
	Ops:   schema.All, Guests: schema.Browse, Customers: schema.Browse,
	Related: []*schema.Relationship{
		schema.HasMany("prices", "prices", "sku_id"),
		schema.HasMany("stock_items", "stock_items", "sku_id"),
		schema.HasMany("subscription_plans", "subscription_plans", "sku_id"),
	},
	Computed: []schema.Computed{schema.LookUp[Inventory]("inventory"), schema.LookUp[bool]("do_not_track")},
	Indexes:  []schema.Index{schema.Unique("code"), schema.By("swap_group"), schema.By("offer_to_add"), schema.By("offer_as_one_off")},
})

// Kind implements schema.Record.
func (*SKU) Kind() *schema.Kind { return SKUs }

// StockItem is how many units of a SKU are left to sell.
type StockItem struct {
	schema.Base
	Quantity int64  `attr:"quantity" write:"admin" rule:"required"`
	SKUCode  string `attr:"sku_code" write:"admin"`
	SKUID    string `rel:"sku>skus" write:"admin" gone:"delete"`
}

// StockItems declares StockItem.
var StockItems = schema.Declare[*StockItem](schema.Kind{
	Type:  "stock_items",
	About: "How many units of a SKU are left to sell. A SKU without one is not tracked.",
	Ops:   schema.All, Guests: schema.Browse, Customers: schema.Browse,
	PartOf:  "sku",
	Indexes: []schema.Index{schema.Unique("sku_id")},
})

// Kind implements schema.Record.
func (*StockItem) Kind() *schema.Kind { return StockItems }

// Inventory is a SKU's stock, in the form that storefronts read. One that is not tracked has no quantity, and no level.
type Inventory struct {
	Available bool             `json:"available"`
	Quantity  *int64           `json:"quantity,omitempty"`
	Levels    []InventoryLevel `json:"levels"`
}

// InventoryLevel is the stock in one place. Rondo has one, and knows no lead times.
type InventoryLevel struct {
	Quantity  int64      `json:"quantity"`
	LeadTimes []struct{} `json:"delivery_lead_times"`
}

// Inventory returns that of the stock's SKU. A nil stock is one that is not tracked.
func (s *StockItem) Inventory() Inventory {
	if s == nil {
		return Inventory{Available: true, Levels: []InventoryLevel{}}
	}
	return Inventory{Available: s.Quantity > 0, Quantity: &s.Quantity, Levels: []InventoryLevel{{Quantity: s.Quantity, LeadTimes: []struct{}{}}}}
}

// InventoryIn returns the SKU's inventory in its stock, which is nil if it is not tracked. A disabled SKU has none.
func (s *SKU) InventoryIn(stock *StockItem) Inventory {
	if !s.Enabled() {
		stock = &StockItem{}
	}
	return stock.Inventory()
}
