package catalogue

import (
	"errors"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// SaveShippingMethod also enables or disables it, if the request asks.
func SaveShippingMethod(c *change.Change, method *resources.ShippingMethod) error {
	if err := TakeMarketCurrency(c, &method.Offer); err != nil {
		return err
	}
	return method.Flip(c.Now)
}

// PaymentMethodsOf returns the ways to pay in a market.
func PaymentMethodsOf(c *change.Change, marketID string) []*resources.PaymentMethod {
	currency := PriceListOf(c, marketID).CurrencyCode
	return slices.DeleteFunc(unit.Every[*resources.PaymentMethod](c), func(m *resources.PaymentMethod) bool { return !m.OpenTo(marketID, currency) })
}

// CheckMethods refuses a newly chosen shipping or payment method that an order or a subscription cannot use.
func CheckMethods(c *change.Change, record schema.Record, marketID, currency string) error {
	var problems problem.List
	if shipping, ok := c.NewlyRelated(record, "shipping_method").(*resources.ShippingMethod); ok {
		if !shipping.Enabled() {
			problems.Add(problem.Invalid("shipping_method", "is disabled"))
		} else if !shipping.OpenTo(marketID, currency) {
			problems.Add(problem.Invalid("shipping_method", "is for another market or currency"))
		}
	}
	method, ok := c.NewlyRelated(record, "payment_method").(*resources.PaymentMethod)
	if ok && !method.OpenTo(marketID, currency) {
		problems.Add(problem.Invalid("payment_method", "is for another market or currency"))
	} else if ok && method.StaffOnly && c.Who.IsShopper() && !inherited(c, record, method) {
		problems.Add(ForStaffOnly())
	}
	return problems.Err()
}

// ForStaffOnly refuses a shopper a payment method with staff_only.
func ForStaffOnly() *problem.Problem {
	return problem.Invalid("payment_method", "can be chosen only by the shop")
}

// inherited reports whether a record is an order whose subscription has a method already.
func inherited(c *change.Change, record schema.Record, method *resources.PaymentMethod) bool {
	o, isOrder := record.(*resources.Order)
	if !isOrder {
		return false
	}
	s := unit.Get[*resources.Subscription](c, o.SubscriptionID)
	return s != nil && s.PaymentMethodID == method.ID
}

// Deliver returns the method that sends an order: the one it has while that can, else the cheapest
// that can if the model allows it. The error is why none does.
func Deliver(c *change.Change, o *resources.Order, method *resources.ShippingMethod, model *resources.SubscriptionModel) (*resources.ShippingMethod, error) {
	refusal := method.Refuses(o)
	if refusal == "" {
		return method, nil
	}
	if cheapest := CheapestShipping(c, o); cheapest != nil && model.ShippingFallback {
		return cheapest, nil
	}
	return nil, errors.New(refusal)
}

// CheapestShipping returns the method that delivers an order for least, or nil if none can.
func CheapestShipping(c *change.Change, o *resources.Order) *resources.ShippingMethod {
	var cheapest *resources.ShippingMethod
	for _, method := range unit.Every[*resources.ShippingMethod](c) {
		if method.Refuses(o) == "" && (cheapest == nil || method.Terms().For(o.Subtotal) < cheapest.Terms().For(o.Subtotal)) {
			cheapest = method
		}
	}
	return cheapest
}

// CheckRenewalShipping refuses a model a new renewal_shipping_method that none of its markets could use.
func CheckRenewalShipping(c *change.Change, model *resources.SubscriptionModel) error {
	const field = "renewal_shipping_method"
	method, chosen := c.NewlyRelated(model, field).(*resources.ShippingMethod)
	if !chosen {
		return nil
	}
	if !method.Enabled() {
		return problem.Invalid(field, "is disabled")
	}
	markets := unit.All[*resources.Market](c, "subscription_model_id", model.ID)
	serves := func(m *resources.Market) bool { return method.OpenTo(m.ID, PriceListOf(c, m.ID).CurrencyCode) }
	if len(markets) > 0 && !slices.ContainsFunc(markets, serves) {
		return problem.Invalid(field, "is for another market or currency")
	}
	return nil
}
