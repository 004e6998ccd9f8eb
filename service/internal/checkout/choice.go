package checkout

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/place"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// Choose keeps a cart's shipping method, unless that is "", and its coupon.
func Choose(c *change.Change, link Link, shippingID, coupon string) error {
	sub, err := openToEdit(c, link)
	if err != nil || sub.o == nil {
		return err
	}
	values := change.Fields{"shipping_method_id": shippingID, "coupon_code": nil}
	if coupon != "" {
		values["coupon_code"] = coupon
	}
	if shippingID != "" && !slices.Contains(schema.IDsOf(deliveries(c, sub.o)), shippingID) {
		return problem.Invalid("shipping_method", "is not on offer for this address")
	}
	if err := sub.edit(c, values); err != nil {
		return err
	}
	if d := catalogue.Coupon(c, coupon); coupon != "" && (d == nil || !slices.Contains(sub.o.DiscountIDs, d.ID)) {
		return problem.Invalid("coupon_code", "%q is not for anything in this order", coupon)
	}
	return nil
}

// deliveries returns the methods that can send an order to its address.
func deliveries(c *change.Change, o *resources.Order) []*resources.ShippingMethod {
	return slices.DeleteFunc(unit.Every[*resources.ShippingMethod](c), func(m *resources.ShippingMethod) bool { return m.Refuses(o) != "" })
}

// shippingFor returns an order's method if that delivers, else the cheapest that does. It is nil in a market that has none, and so ships for free.
func shippingFor(c *change.Change, o *resources.Order) (*resources.ShippingMethod, error) {
	if own := orders.ShippingMethodOf(c, o); own != nil && own.Refuses(o) == "" {
		return own, nil
	}
	cheapest := catalogue.CheapestShipping(c, o)
	inMarket := func(m *resources.ShippingMethod) bool { return m.OpenTo(o.MarketID, o.CurrencyCode) }
	if cheapest == nil && slices.ContainsFunc(unit.Every[*resources.ShippingMethod](c), inMarket) {
		return nil, problem.Invalid("country_code", "we do not deliver to %s", place.CountryName(o.CountryCode))
	}
	return cheapest, nil
}

// settleShipping gives a cart with an address a method that delivers there. Without that it would ship for free.
func settleShipping(c *change.Change, o *resources.Order) error {
	if !o.Ships {
		return nil
	}
	method, err := shippingFor(c, o)
	if method == nil {
		return err
	}
	o.ShippingMethodID = method.ID
	return orders.Reprice(c, o)
}

// waysToPay returns the methods that the checkout can take, those with a page for cards first.
func (sub subject) waysToPay(c *change.Change) (ways []*resources.PaymentMethod) {
	owner := sub.s
	if sub.o != nil {
		owner = unit.Get[*resources.Subscription](c, sub.o.SubscriptionID)
	}
	var offline []*resources.PaymentMethod
	for _, method := range catalogue.PaymentMethodsOf(c, sub.text("market_id")) {
		switch {
		case owner != nil && !payments.KeepsPricing(c, owner, method.ID):
		case method.StaffOnly && method.ID != sub.text("payment_method_id"):
		case method.Offline() && sub.o != nil && owner != nil && method.ID != owner.PaymentMethodID: // A declined card is not got round by a promise to pay.
		case method.Offline():
			offline = append(offline, method)
		case payments.HostsSessions(c, method):
			ways = append(ways, method)
		}
	}
	return append(ways, offline...)
}

// wayToPay returns the one of some methods with an id, else the subject's own, else the first, else nil.
func (sub subject) wayToPay(ways []*resources.PaymentMethod, id string) *resources.PaymentMethod {
	with := func(id string) *resources.PaymentMethod {
		if i := slices.IndexFunc(ways, func(m *resources.PaymentMethod) bool { return m.ID == id || id == "" }); i >= 0 {
			return ways[i]
		}
		return nil
	}
	return cmp.Or(with(cmp.Or(id, sub.text("payment_method_id"))), with(""))
}

// prepare leaves an order as it would be placed with a method, which is nil if there is nothing to pay.
func (sub subject) prepare(c *change.Change, method *resources.PaymentMethod) error {
	if sub.o == nil {
		return nil
	}
	values := change.Fields{"payment_method_id": nil}
	if method != nil {
		values["payment_method_id"] = method.ID
	}
	if !sub.isCart() && (method == nil || method.ID == sub.o.PaymentMethodID) {
		return nil // It stays as it was billed.
	}
	if err := sub.edit(c, values); err != nil || !sub.isCart() {
		return err
	}
	return settleShipping(c, sub.o)
}
