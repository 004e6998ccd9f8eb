package checkout

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/items"
	"rondo/service/internal/orders"
	"rondo/service/unit"
)

// BillingPrefix starts the field of each refusal that is about a separate billing address.
const BillingPrefix = "billing_"

// Details is what a customer fills in. The addresses are values by the names of their fields, and Billing is nil if it is the same.
type Details struct {
	Email            string
	Address, Billing map[string]any
	// Answers has the value of each of the plans' fields, by AnswerName.
	Answers map[string]string
	// Languages are those that their browser asks for, as its Accept-Language has them.
	Languages string
}

// AnswerName tells apart the fields of a cart's lines.
func AnswerName(lineID string, field resources.PlanField) string {
	return "answer." + lineID + "." + field.Name
}

// SaveDetails keeps who is buying, where it goes, and what the plans ask.
func SaveDetails(c *change.Change, link Link, details Details) error {
	sub, err := openToEdit(c, link)
	if err != nil {
		return err
	}
	values, problems := change.Fields{}, answer(c, sub, details.Answers)
	if sub.needsAddress(c) {
		problems.Add(problem.Of(sub.takeAddresses(c, details, values))...)
	}
	isNew := false
	if c.Who.Role == schema.Guest {
		email := resources.Orders.Field("customer_email")
		values[email.Name] = email.Tidy(details.Email)
		problems.Add(resources.Customers.Field("email").Check(values[email.Name]))
		sub.o.Guest = true // An email that is only typed proves nothing, so it opens no wallet.
		isNew = unit.First[*resources.Customer](c, "email", email.Tidy(details.Email)) == nil
	}
	if len(problems) > 0 {
		return problems
	}
	if err := sub.edit(c, values); err != nil {
		return err
	}
	if sub.s != nil {
		dropOriginals(c, values)
		return nil
	}
	if customer := unit.Get[*resources.Customer](c, sub.o.CustomerID); isNew && customer != nil {
		customer.TakesLanguage = c.Shop.Languages.Find(details.Languages) != nil // One that was only fallen back on is not theirs.
	}
	return settleShipping(c, sub.o)
}

func openToEdit(c *change.Change, link Link) (subject, error) {
	sub, err := open(c, link)
	switch {
	case err != nil:
		return sub, err
	case !sub.record().AwaitsCheckout() || sub.o != nil && (!sub.o.Open() || !sub.isCart()):
		return sub, problem.New(problem.Validation, "this can no longer be changed here")
	}
	return sub, nil
}

func (sub subject) ships(c *change.Change) bool {
	if sub.o != nil {
		return sub.o.Ships
	}
	return slices.ContainsFunc(items.Of(c, sub.s), func(item *resources.SubscriptionItem) bool { return !item.DoNotShip })
}

// needsAddress is true if something is sent, or the tax goes by where the customer is.
func (sub subject) needsAddress(c *change.Change) bool {
	market := unit.Get[*resources.Market](c, sub.text("market_id"))
	return sub.ships(c) || market != nil && market.TaxRates.ByPlace()
}

// takeAddresses puts the ids of the customer's addresses in values.
func (sub subject) takeAddresses(c *change.Change, details Details, values change.Fields) error {
	had := sub.destination()
	address, err := keepAddress(c, details.Address, customers.DeliveryAddress(c, had))
	billing, problems := address, problem.Of(err)
	if details.Billing != nil {
		billing, err = keepAddress(c, details.Billing, unit.Get[*resources.Address](c, had.BillingAddressID))
		for _, p := range problem.Of(err) {
			problems.Add(p.At(BillingPrefix + p.Field))
		}
	}
	problems.Add(customers.CheckState(c, resources.Destination{ShippingAddressID: address.ID}, sub.text("market_id"), "state_code"))
	values["billing_address_id"] = billing.ID
	if sub.ships(c) || had.ShippingAddressID != "" {
		values["shipping_address_id"] = address.ID
	}
	if sub.s != nil && sub.ships(c) && had.ShippingAddressID == "" && sub.s.ShippingMethodID == "" && len(problems) == 0 {
		method, err := shippingFor(c, &resources.Order{MarketID: sub.s.MarketID, CurrencyCode: sub.s.CurrencyCode, CountryCode: address.CountryCode, Subtotal: sub.s.Subtotal})
		if method != nil {
			values["shipping_method_id"] = method.ID
		}
		return err
	}
	return problems.Err()
}

// keepAddress stores a new address, unless the one that was there reads the same. It never edits that one, which may be in an address book.
func keepAddress(c *change.Change, values change.Fields, had *resources.Address) (*resources.Address, error) {
	address, err := create(c, values, func(*change.Change, *resources.Address, change.Edit) error { return nil })
	if err == nil && had != nil && slices.Equal(address.Lines(), had.Lines()) {
		c.Delete(address)
		return had, nil
	}
	return address, err
}

// dropOriginals deletes the new addresses that a subscription has taken its own copies of.
func dropOriginals(c *change.Change, values change.Fields) {
	for _, slot := range new(resources.Destination).Each() {
		id, _ := values[slot.Name+"_id"].(string)
		if original := unit.Get[*resources.Address](c, id); original != nil && original.SubscriptionID == "" {
			c.Delete(original)
		}
	}
}

// answer puts the values of the plans' fields in the metadata of a cart's lines.
func answer(c *change.Change, sub subject, answers map[string]string) (problems problem.List) {
	if sub.o == nil {
		return nil
	}
	for _, line := range orders.Lines(c, sub.o) {
		changed := map[string]string{}
		for _, field := range line.Plan().Fields {
			name := AnswerName(line.ID, field)
			if fault := field.Fault(answers[name]); fault != "" {
				problems.Add(problem.Invalid(name, "%s", fault))
			} else if answers[name] != field.ValueIn(line.Metadata) {
				changed[field.Name] = answers[name]
			}
		}
		if len(changed) > 0 && len(problems) == 0 {
			edit := change.NewEdit(resources.LineItems, line.ID, change.Fields{"metadata": string(resources.WithAnswers(line.Metadata, changed))})
			problems.Add(problem.Of(change.Apply(c, line, edit, orders.SaveLine))...)
		}
	}
	return problems
}
