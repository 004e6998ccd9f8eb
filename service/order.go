package service

import (
	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/unit"
)

func (c *change) saveOrder(o *resources.Order, edit Edit) error {
	if edit.Creates() {
		list := c.priceListOf(o.MarketID)
		o.Number, o.CurrencyCode, o.TaxIncluded = c.number(resources.Orders), list.CurrencyCode, list.TaxIncluded
		c.emit(o, "create")
	}
	c.keepAddressCopies(o)
	if o.Open() {
		if err := c.editCart(o, edit); err != nil {
			return err
		}
	} else if field := c.editedTerms(o); field != "" {
		return o.CheckEditable(field)
	}
	return c.triggerOrder(o, edit.triggers())
}

// keepAddressCopies lets a repeated request name the address that a placed order has since copied.
func (c *change) keepAddressCopies(o *resources.Order) {
	for _, slot := range o.Each() {
		if id, _ := c.Before(o, slot.Name+"_id").(string); !o.Open() && id != *slot.ID {
			if own := unit.Get[*resources.Address](c, id); own != nil && own.OriginalID == *slot.ID {
				*slot.ID = id
			}
		}
	}
}

func (c *change) editCart(o *resources.Order, edit Edit) error {
	if err := c.settleCustomer(o, edit); err != nil {
		return err
	}
	if err := c.settleAddresses(o); err != nil {
		return err
	}
	if refusal := c.checkCoupon(o); refusal != nil && c.Changed(o, "coupon_code") {
		return refusal
	}
	if err := c.settlePayment(o); err != nil {
		return err
	}
	if err := c.checkMethods(o, o.MarketID, o.CurrencyCode); err != nil {
		return err
	}
	return c.reprice(o)
}

// claim makes a cart the signed-in customer's who writes to a part of it.
func (c *change) claim(o *resources.Order) {
	if customer := unit.Get[*resources.Customer](c, c.who.CustomerID); customer != nil && o.Open() {
		o.CustomerID, o.CustomerEmail, o.Guest = customer.ID, customer.Email, false
	}
}

// settleCustomer keeps the customer and the email in step. A cart whose
// customer has signed in, or was named by id, is out of the reach of guests.
func (c *change) settleCustomer(o *resources.Order, edit Edit) error {
	if c.who.Role == schema.Customer {
		o.CustomerID = c.who.CustomerID
	}
	switch {
	case c.who.Role == schema.Customer || edit.gives("customer_id"):
		customer := unit.Get[*resources.Customer](c, o.CustomerID)
		if customer == nil {
			return notFound(resources.Customers, o.CustomerID).At("customer")
		}
		if edit.gives("customer_email") && o.CustomerEmail != customer.Email {
			return problem.Invalid("customer_email", "is not the email of the order's customer")
		}
		o.CustomerEmail, o.Guest = customer.Email, o.Guest && edit.gives("guest")
	case edit.gives("customer_email"):
		o.CustomerID = c.customerByEmail(o.CustomerEmail).ID
	case c.Changed(o, "customer_id", "customer_email"):
		o.CustomerID, o.CustomerEmail = "", ""
	}
	if o.SubscriptionID != "" && c.Changed(o, "customer_id") {
		return problem.Invalid("customer", "a target order stays with the customer of its subscription")
	}
	return nil
}

func (c *change) settleAddresses(o *resources.Order) error {
	switch ask := o.Ask; {
	case ask.BillingAsShipping && o.ShippingAddressID == "":
		return problem.Invalid("_billing_address_same_as_shipping", "the order has no shipping address")
	case ask.BillingAsShipping:
		o.BillingAddressID = o.ShippingAddressID
	case ask.ShippingAsBilling && o.BillingAddressID == "":
		return problem.Invalid("_shipping_address_same_as_billing", "the order has no billing address")
	case ask.ShippingAsBilling:
		o.ShippingAddressID = o.BillingAddressID
	}
	for _, slot := range o.Each() {
		a := unit.Get[*resources.Address](c, *slot.ID)
		if a != nil && a.CustomerID+a.CartID+a.OrderID+a.SubscriptionID == "" {
			a.CartID = o.ID
		}
	}
	return nil
}

// checkMethods refuses a newly chosen shipping or payment method that an order or a subscription cannot use.
func (c *change) checkMethods(record schema.Record, marketID, currency string) error {
	var problems problem.List
	if shipping, ok := c.follow(record, "shipping_method").(*resources.ShippingMethod); ok && c.Changed(record, "shipping_method_id") {
		if !shipping.Enabled() {
			problems.Add(problem.Invalid("shipping_method", "is disabled"))
		} else if !shipping.OpenTo(marketID, currency) {
			problems.Add(problem.Invalid("shipping_method", "is for another market or currency"))
		}
	}
	payment, ok := c.follow(record, "payment_method").(*resources.PaymentMethod)
	if ok && c.Changed(record, "payment_method_id") && !payment.OpenTo(marketID, currency) {
		problems.Add(problem.Invalid("payment_method", "is for another market or currency"))
	}
	return problems.Err()
}

func (c *change) linesOf(o *resources.Order) []*resources.LineItem {
	return unit.All[*resources.LineItem](c, "order_id", o.ID)
}

// reprice works out a cart again. It touches the order, so that no part of it can change during a placing.
func (c *change) reprice(o *resources.Order) error {
	c.Touch(o)
	return c.price(o, c.linesOf(o))
}

// price works out the amounts of an order from its market, its address, its methods and its discounts.
func (c *change) price(o *resources.Order, lines []*resources.LineItem) error {
	return c.priceWith(o, lines, c.reductionsOf(o, lines))
}

func (c *change) priceWith(o *resources.Order, lines []*resources.LineItem, reductions []pricing.Reduction) error {
	market := unit.Get[*resources.Market](c, o.MarketID)
	if market == nil {
		return problem.Invalid("market", "the order's market has been deleted")
	}
	var country, state string
	if address := c.deliveryAddress(o); address != nil {
		country, state = address.CountryCode, address.StateCode
	}
	o.CountryCode = country
	return o.Reprice(lines, pricing.Terms{
		TaxRate: market.TaxRates.For(country, state), TaxIncluded: o.TaxIncluded, Reductions: reductions,
		Shipping:   c.shippingMethodOf(o).Terms(),
		PaymentFee: unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID).Fee(),
	})
}

// deliveryAddress is the shipping address, else the billing address, else nil.
func (c *change) deliveryAddress(o *resources.Order) *resources.Address {
	if address := unit.Get[*resources.Address](c, o.ShippingAddressID); address != nil {
		return address
	}
	return unit.Get[*resources.Address](c, o.BillingAddressID)
}

// shippingMethodOf is the order's method, else the market's default, else nil, which is free.
func (c *change) shippingMethodOf(o *resources.Order) *resources.ShippingMethod {
	if method := unit.Get[*resources.ShippingMethod](c, o.ShippingMethodID); method != nil {
		return method
	}
	if market := unit.Get[*resources.Market](c, o.MarketID); market != nil {
		return unit.Get[*resources.ShippingMethod](c, market.DefaultShippingMethodID)
	}
	return nil
}

func (c *change) deleteOrder(o *resources.Order) error {
	if !o.Open() || o.SubscriptionID != "" {
		return problem.New(problem.Locked, "order %s is part of the shop's books, as it was placed or made by a renewal; cancel it instead", o.Number)
	}
	return nil
}
