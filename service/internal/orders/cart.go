package orders

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/auth"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/unit"
)

// Save applies the fields of an edit to a new order or a cart, and refuses them on an order that is placed.
// The edit's triggers are for the caller to take.
func Save(c *change.Change, o *resources.Order, edit change.Edit) error {
	if edit.Creates() {
		list := catalogue.PriceListOf(c, o.MarketID)
		o.Number, o.CurrencyCode, o.TaxIncluded = c.Number(resources.Orders), list.CurrencyCode, list.TaxIncluded
		o.Token = auth.Digest(o.ID)[:32]
		c.Emit(o, "create")
	}
	if err := takeCheckoutInputs(o, edit); err != nil {
		return err
	}
	apply := editCart
	if !o.Open() {
		apply = editPlaced
	}
	if err := apply(c, o, edit); err != nil {
		return err
	}
	return keepInBook(c, o)
}

// takeCheckoutInputs sets the fields that a checkout knows by other names.
func takeCheckoutInputs(o *resources.Order, edit change.Edit) error {
	if edit.Mentions(eitherCode) {
		if edit.Mentions("coupon_code") && o.CouponCode != o.Code {
			return problem.Invalid(eitherCode, "differs from coupon_code; an order takes one coupon")
		}
		o.CouponCode = o.Code
	}
	if edit.Mentions("autorefresh") && o.Open() && o.SubscriptionID == "" {
		o.RefreshByHand = o.AskAutorefresh != nil && !*o.AskAutorefresh
	}
	if edit.Gives("expires_at") && o.SubscriptionID != "" {
		return problem.Invalid("expires_at", "a subscription's order follows the retries of its model, and cannot expire")
	}
	return nil
}

const eitherCode = "gift_card_or_coupon_code"

func editPlaced(c *change.Change, o *resources.Order, _ change.Edit) error {
	keepAddressCopies(c, o)
	if field := change.EditedField(c, o); field != "" {
		return o.CheckEditable(field)
	}
	return cloneAddresses(c, o)
}

func editCart(c *change.Change, o *resources.Order, edit change.Edit) error {
	if err := permitTargetEdit(c, o); err != nil {
		return err
	}
	if err := setCustomer(c, o, edit); err != nil {
		return err
	}
	if err := setAddresses(c, o, edit); err != nil {
		return err
	}
	if refusal := checkCoupon(c, o); refusal != nil && c.Changed(o, "coupon_code") {
		if edit.Gives(eitherCode) {
			return refusal.At(eitherCode)
		}
		return refusal
	}
	guests := o.Guest
	if err := setPaymentSource(c, o); err != nil {
		return err
	}
	if guests && !o.Guest { // A saved card has taken it from them.
		if err := settleAddresses(c, o, edit); err != nil {
			return err
		}
	}
	if err := catalogue.CheckMethods(c, o, o.MarketID, o.CurrencyCode); err != nil {
		return err
	}
	return Reprice(c, o)
}

// cartOf returns the order that a part belongs to, if its parts can still change.
func cartOf(c *change.Change, orderID, field string) (*resources.Order, error) {
	order := unit.Get[*resources.Order](c, orderID)
	if order == nil {
		return nil, change.NotFound(resources.Orders, orderID).At("order")
	}
	return order, cmp.Or(claim(c, order), order.CheckEditable(field))
}

// claim makes an open cart the signed-in customer's who writes to a part of it. Another's stays theirs, with its card.
func claim(c *change.Change, o *resources.Order) error {
	customer := unit.Get[*resources.Customer](c, c.Who.CustomerID)
	if customer == nil || !o.Open() || o.CustomerID != customer.ID && (o.CustomerID != "" || !o.Guest) {
		return nil
	}
	o.CustomerID, o.CustomerEmail, o.Guest = customer.ID, customer.Email, false
	if c.Changed(o, "customer_id") {
		change.LeaveTrace(c, o)
	}
	return takeOverAddresses(c, o, change.Edit{Kind: resources.Orders})
}

// setCustomer keeps the customer and the email in step. A cart whose
// customer has signed in, or was named by id, is out of the reach of guests.
func setCustomer(c *change.Change, o *resources.Order, edit change.Edit) error {
	if c.Who.Role == schema.Customer {
		o.CustomerID = c.Who.CustomerID
	}
	switch {
	case c.Who.Role == schema.Customer || edit.Gives("customer_id"):
		customer := unit.Get[*resources.Customer](c, o.CustomerID)
		if customer == nil {
			return change.NotFound(resources.Customers, o.CustomerID).At("customer")
		}
		if edit.Gives("customer_email") && o.CustomerEmail != customer.Email {
			return problem.Invalid("customer_email", "is not the email of the order's customer")
		}
		o.CustomerEmail = customer.Email
		o.Guest = o.Guest && edit.Gives("guest")
	case edit.Gives("customer_email"):
		customer := customers.ByEmail(c, o.CustomerEmail)
		change.GiveHome(c, customer, o.MarketID)
		o.CustomerID = customer.ID
	case c.Changed(o, "customer_id", "customer_email"):
		o.CustomerID, o.CustomerEmail = "", ""
	}
	if !c.Changed(o, "customer_id") {
		return nil
	}
	if o.SubscriptionID != "" {
		return problem.Invalid("customer", "a target order stays with the customer of its subscription")
	}
	change.LeaveTrace(c, o)
	if refusal := unit.Get[*resources.Customer](c, o.CustomerID).CheckStaying("customer_email"); refusal != nil {
		return refusal
	}
	return nil
}

// CheckDeletable refuses to delete anything but a cart.
func CheckDeletable(o *resources.Order) error {
	if !o.Open() || o.SubscriptionID != "" {
		return problem.New(problem.Locked, "order %s is part of the shop's books, as it was placed or made by a renewal; cancel it instead", o.Number)
	}
	return nil
}
