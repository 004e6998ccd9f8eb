package customers

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// DeliveryAddress is the address that tax goes by: the shipping address, else the billing address, else nil.
func DeliveryAddress(c *change.Change, d resources.Destination) *resources.Address {
	if address := unit.Get[*resources.Address](c, d.ShippingAddressID); address != nil {
		return address
	}
	return unit.Get[*resources.Address](c, d.BillingAddressID)
}

// CheckState refuses a destination whose tax the market cannot tell, blaming field.
func CheckState(c *change.Change, d resources.Destination, marketID, field string) *problem.Problem {
	address, market := DeliveryAddress(c, d), unit.Get[*resources.Market](c, marketID)
	if address == nil || market == nil {
		return nil
	}
	if err := market.TaxRates.CheckState(address.CountryCode, address.StateCode); err != nil {
		return problem.Invalid(field, "%v", err)
	}
	return nil
}

// checkOwnState refuses a state that is not known in the market of the address's order or subscription, else in the caller's.
// An address with no state can be saved, since a form may be filled in by steps. It is refused where it is used.
func checkOwnState(c *change.Change, a *resources.Address) error {
	if a.StateCode == "" || !c.Changed(a, "state_code", "country_code") {
		return nil
	}
	marketID := c.Who.MarketID
	if s := unit.Get[*resources.Subscription](c, a.SubscriptionID); s != nil {
		marketID = s.MarketID
	}
	for _, o := range unit.All[*resources.Order](c, "id", a.CartID, a.OrderID) {
		marketID = o.MarketID
	}
	if refusal := CheckState(c, resources.Destination{ShippingAddressID: a.ID}, marketID, "state_code"); refusal != nil {
		return refusal
	}
	return nil
}
