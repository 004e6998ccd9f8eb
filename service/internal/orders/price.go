package orders

import (
	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/unit"
)

// Reprice works out a cart again. It touches the order, so that no part of it can change during a placing.
func Reprice(c *change.Change, o *resources.Order) error {
	c.Touch(o)
	if o.SubscriptionID == "" && o.Open() {
		followUsers(c, o)
	}
	return Price(c, o, Lines(c, o))
}

// Price works out the amounts of an order from its market, its address, its methods and its discounts.
// A cart's discounts are chosen afresh. A subscription's order keeps what it was drafted with.
func Price(c *change.Change, o *resources.Order, lines []*resources.LineItem) error {
	if o.SubscriptionID != "" {
		return PriceWith(c, o, lines, draftedReductions(lines))
	}
	shareOffers(c, o, lines)
	return PriceWith(c, o, lines, chooseDiscounts(c, o, lines))
}

// PriceWith is Price with the discounts and the credit given.
func PriceWith(c *change.Change, o *resources.Order, lines []*resources.LineItem, reductions []pricing.Reduction) error {
	market := unit.Get[*resources.Market](c, o.MarketID)
	if market == nil {
		return problem.Invalid("market", "the order's market has been deleted")
	}
	var country, state string
	if address := customers.DeliveryAddress(c, o.Destination); address != nil {
		country, state = address.CountryCode, address.StateCode
	}
	o.CountryCode = country
	return o.Reprice(lines, pricing.Terms{
		TaxRate: market.TaxRates.For(country, state), TaxIncluded: o.TaxIncluded, FreightTaxable: market.FreightTaxable, Reductions: reductions,
		Shipping:   ShippingMethodOf(c, o).Terms(),
		PaymentFee: unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID).Fee(),
	})
}

func draftedReductions(lines []*resources.LineItem) (reductions []pricing.Reduction) {
	for i, line := range lines {
		if line.Discount != 0 || line.Credit != 0 {
			reductions = append(reductions,
				pricing.Reduction{Amount: -line.Discount, Lines: []int{i}},
				pricing.Reduction{Amount: line.Credit, Credit: true, Lines: []int{i}})
		}
	}
	return reductions
}

// ShippingMethodOf is the order's method, else the market's default, else nil, which is free.
func ShippingMethodOf(c *change.Change, o *resources.Order) *resources.ShippingMethod {
	if method := unit.Get[*resources.ShippingMethod](c, o.ShippingMethodID); method != nil {
		return method
	}
	if market := unit.Get[*resources.Market](c, o.MarketID); market != nil {
		return unit.Get[*resources.ShippingMethod](c, market.DefaultShippingMethodID)
	}
	return nil
}

// ChooseShipping gives a subscription's order a method that can send it, and works it out with that. The error is why there is none.
// The model's renewal_shipping_method comes before the order's own, unless that is ruled: a hook has chosen it.
func ChooseShipping(c *change.Change, d Draft, model *resources.SubscriptionModel, ruled bool) error {
	forRenewals := unit.Get[*resources.ShippingMethod](c, model.RenewalShippingID)
	if forRenewals != nil && !ruled && d.Order.Ships && forRenewals.Refuses(d.Order) == "" {
		d.Order.ShippingMethodID = forRenewals.ID
		return Price(c, d.Order, d.Lines)
	}
	had := ShippingMethodOf(c, d.Order)
	if had == nil || !d.Order.Ships {
		return nil
	}
	method, err := catalogue.Deliver(c, d.Order, had, model)
	if err != nil {
		return err
	}
	d.Order.ShippingMethodID = method.ID
	if method == had {
		return nil
	}
	return Price(c, d.Order, d.Lines)
}
