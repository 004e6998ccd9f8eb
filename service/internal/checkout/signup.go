package checkout

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/unit"
)

// OneTime is the key of the offer that is no subscription.
const OneTime = "once"

var errNotOnSale = problem.New(problem.NotFound, "this product is not on sale")

// Offer is one way to buy a product.
type Offer struct {
	Key string
	// Name is the plan's own, if it has one.
	Name string
	// OnlyOne is true if more units would be no different, or are not for the buyer to choose.
	OnlyOne bool

	// unit is one of the goods. The frequency is "" if the plan has its own.
	unit                        resources.Goods
	planID, frequency, currency string
}

// In says what one unit costs and when.
func (o Offer) In(l *locale.Locale) string {
	if o.Key == OneTime {
		return l.Money(o.unit.Unit, o.currency)
	}
	return o.unit.TermsIn(l, cmp.Or(o.frequency, o.unit.Plan().Frequency), o.currency)
}

// Product is what a signup page shows.
type Product struct {
	SKU      *resources.SKU
	MarketID string
	Offers   []Offer
	SoldOut  bool
}

// ProductIn returns a SKU as a market sells it. Without a market, that is the first which does.
func ProductIn(c *change.Change, skuID, marketID string) (Product, error) {
	sku := unit.Get[*resources.SKU](c, skuID)
	if sku == nil {
		return Product{}, errNotOnSale
	}
	for _, market := range unit.Every[*resources.Market](c) {
		if marketID != "" && marketID != market.ID {
			continue
		}
		if offers := offersOf(c, sku, market.ID); offers != nil {
			return Product{SKU: sku, MarketID: market.ID, Offers: offers, SoldOut: !catalogue.Available(c, sku)}, nil
		}
	}
	return Product{}, errNotOnSale
}

// offersOf returns a product's plans, or if it has none the market's frequencies at its price, and then the one-time purchase.
func offersOf(c *change.Change, sku *resources.SKU, marketID string) (offers []Offer) {
	currency, price := catalogue.PriceListOf(c, marketID).CurrencyCode, catalogue.PriceOf(c, sku.ID, marketID)
	model, plans := catalogue.MarketModel(c, marketID), catalogue.PlansFor(c, sku.ID, marketID, "")
	for _, plan := range plans {
		if terms, err := catalogue.TermsOf(c, plan); err == nil && model != nil && !catalogue.IsAddOn(c, plan.ID) {
			goods := resources.Goods{Quantity: 1, Terms: terms, FirstOrder: true}
			offers = append(offers, Offer{Key: plan.ID, Name: plan.Name, OnlyOne: terms.OnlyOne(), unit: goods, planID: plan.ID, currency: currency})
		}
	}
	if price == nil {
		return offers
	}
	goods := resources.Goods{Quantity: 1, Unit: price.Amount}
	if !catalogue.HasPlans(c, sku.ID, marketID, "") && model != nil {
		for _, frequency := range model.Frequencies {
			offers = append(offers, Offer{Key: frequency, unit: goods, frequency: frequency, currency: currency})
		}
	}
	if !sku.SubscriptionOnly {
		offers = append(offers, Offer{Key: OneTime, unit: goods, currency: currency})
	}
	return offers
}

// Start makes a guest's cart with one of a product's offers in it.
func Start(c *change.Change, skuID, marketID, offerKey string, quantity int64) (*resources.Order, error) {
	product, err := ProductIn(c, skuID, marketID)
	if err != nil {
		return nil, err
	}
	chosen := slices.IndexFunc(product.Offers, func(offer Offer) bool { return offer.Key == offerKey })
	if chosen < 0 {
		return nil, problem.New(problem.Validation, "that is not on offer any more; please choose again")
	}
	offer := product.Offers[chosen]
	if offer.OnlyOne && quantity != 1 {
		return nil, problem.Invalid("quantity", "must be 1 on that plan")
	}
	c.Who = access.Caller{Role: schema.Guest, MarketID: product.MarketID}
	cart, err := create(c, change.Fields{"market_id": product.MarketID}, orders.Save)
	if err != nil {
		return nil, err
	}
	values := change.Fields{"order_id": cart.ID, "item_id": skuID, "subscription_plan_id": offer.planID, "frequency": offer.frequency, "quantity": quantity}
	line, err := create(c, values, func(c *change.Change, line *resources.LineItem, edit change.Edit) error {
		line.Unanswered = true
		return orders.SaveLine(c, line, edit)
	})
	if err != nil {
		return nil, err
	}
	if catalogue.CheckStock(c, []*resources.LineItem{line}) != nil {
		return nil, problem.Invalid("quantity", "is more than we have in stock")
	}
	return cart, nil
}
