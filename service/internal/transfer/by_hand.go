package transfer

import (
	"cmp"
	"maps"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/internal/processing"
	"rondo/service/internal/subscriptions"
	"rondo/service/unit"
)

// sameDay is how long ago a start can be, and still be today's.
const sameDay = 12 * time.Hour

// Sale is a new subscription or order with all its parts, as staff enter it.
type Sale struct {
	// Customer is found by its email, or else made. A new one has the id NewCustomerID, so that a hook is asked of the same customer in each attempt.
	Customer      change.Edit
	NewCustomerID string
	// Address has no values if there is none.
	Address change.Edit
	Terms   change.Edit
	Lines   []change.Edit
}

// Subscribe makes a sale's subscription and activates it. Without a way to pay it is pending.
func Subscribe(c *change.Change, sale Sale) (*resources.Subscription, error) {
	customer, address, err := buyer(c, sale)
	if err != nil {
		return nil, err
	}
	terms := soldTo(customer, address)
	marketID, _ := sale.Terms.Values[resources.Subscriptions.Field("market_id")].(string)
	if zone, model := change.Settings(c).TimeZone, catalogue.MarketModel(c, marketID); model == nil || model.TimeZone != zone {
		terms["time_zone"] = cmp.Or(zone, "UTC") // Its dates were typed in the shop's.
	}
	s, err := change.Save(c, with(sale.Terms, terms), subscriptions.Save)
	if err != nil {
		return nil, err
	}
	if s.GivenUntil.IsZero() && s.StartsAt.Before(c.Now.Add(-sameDay)) {
		return nil, problem.Invalid("starts_at", "is in the past, so say until when they have paid; or leave it empty to start now")
	}
	if address != nil {
		c.Delete(address) // The subscription has taken its own copies.
	}
	change.GiveHome(c, customer, s.MarketID)
	s.CustomerName = cmp.Or(s.CustomerName, customer.Name())
	for _, line := range sale.Lines {
		if _, err := change.Save(c, with(line, change.Fields{"order_subscription_id": s.ID}), subscriptions.SaveItem); err != nil {
			return nil, err
		}
	}
	return s, subscriptions.StartByHand(c, s)
}

// Order makes a sale's order, and leaves it to be placed.
func Order(c *change.Change, sale Sale) (*resources.Order, error) {
	customer, address, err := buyer(c, sale)
	if err != nil {
		return nil, err
	}
	o, err := change.Save(c, with(sale.Terms, soldTo(customer, address)), orders.Save)
	if err != nil {
		return nil, err
	}
	o.ByHand = true
	change.GiveHome(c, customer, o.MarketID)
	for _, line := range sale.Lines {
		if _, err := change.Save(c, with(line, change.Fields{"order_id": o.ID}), orders.SaveLine); err != nil {
			return nil, err
		}
	}
	return o, nil
}

// PlaceOffline applies an edit that places an order, with the offline method that it names as the way to pay.
func PlaceOffline(c *change.Change, edit change.Edit) (*resources.Order, error) {
	return change.Save(c, edit, func(c *change.Change, o *resources.Order, edit change.Edit) error {
		method := unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID)
		if method == nil || !method.Offline() {
			return problem.Invalid("payment_method", "must be one that is paid outside Rondo")
		}
		if err := o.CheckEditable("payment_method"); err != nil {
			return err
		}
		payments.NewSource(c, o, method, nil)
		return processing.SaveOrder(c, o, edit)
	})
}

// Readdress applies an edit to an order, and sends it to a new address.
func Readdress(c *change.Change, order, address change.Edit) (*resources.Order, error) {
	made, err := newAddress(c, address)
	if err != nil {
		return nil, err
	}
	return change.Save(c, with(order, change.Fields{"shipping_address_id": made.ID}), orders.Save)
}

// buyer returns a sale's customer, and its address or nil. It reports what is wrong with any part that could not be read.
func buyer(c *change.Change, sale Sale) (*resources.Customer, *resources.Address, error) {
	customer := &resources.Customer{Base: schema.Base{ID: sale.NewCustomerID}}
	problems := sale.Customer.Assign(customer)
	if len(sale.Lines) == 0 && len(sale.Terms.Problems) == 0 {
		problems.Add(problem.New(problem.Validation, "choose at least one product"))
	}
	problems.Add(sale.Terms.Problems...)
	if err := problems.Err(); err != nil {
		return nil, nil, err
	}
	if known := unit.First[*resources.Customer](c, "email", customer.Email); known != nil {
		customer = known
		c.Admit(known)
	} else {
		c.InsertFresh(customer)
		c.Emit(customer, "create")
	}
	if len(sale.Address.Values) == 0 {
		return customer, nil, nil
	}
	address, err := newAddress(c, sale.Address)
	return customer, address, err
}

func newAddress(c *change.Change, edit change.Edit) (*resources.Address, error) {
	return change.Save(c, edit, func(c *change.Change, a *resources.Address, edit change.Edit) error {
		_, err := customers.SaveAddress(c, a, edit)
		return err
	})
}

func soldTo(customer *resources.Customer, address *resources.Address) change.Fields {
	fields := change.Fields{"customer_id": customer.ID}
	if address != nil {
		fields["shipping_address_id"], fields["billing_address_id"] = address.ID, address.ID
	}
	return fields
}

// with returns a copy of an edit that has some more values.
func with(edit change.Edit, more change.Fields) change.Edit {
	values := change.NewEdit(edit.Kind, edit.ID, more).Values
	maps.Copy(values, edit.Values)
	edit.Values = values
	return edit
}
