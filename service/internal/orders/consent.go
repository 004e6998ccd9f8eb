package orders

import (
	"slices"

	"rondo/resources"
	"rondo/service/auth"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Accept records a customer's consent to an order as it stands, in the words that they were shown.
func Accept(c *change.Change, o *resources.Order, terms string) {
	o.Consent = resources.Consent{AcceptedAt: c.Now, AcceptedTerms: terms}
	o.AcceptedFor, o.AcceptedTotal = consentedTo(c, o), o.TotalWithTaxes
}

// dropStaleConsent keeps an order that has changed since from being placed as one that was agreed to.
func dropStaleConsent(c *change.Change, o *resources.Order) {
	if o.AcceptedFor != "" && o.AcceptedFor != consentedTo(c, o) {
		o.Consent, o.AcceptedFor, o.AcceptedTotal = resources.Consent{}, "", 0
	}
}

// consentedTo adds to the fingerprint the choices that only later orders may show.
func consentedTo(c *change.Change, o *resources.Order) string {
	return auth.Digest(Fingerprint(c, o), o.CouponCode, o.ShippingMethodID)
}

// NameNewCustomer gives a customer the name and the language of their first order, when that has just been placed at the hosted checkout.
// Anyone can type an email, so a customer who has bought before is left as they are.
func NameNewCustomer(c *change.Change, o *resources.Order) {
	if o.AcceptedFor == "" || !o.Stands() || !c.Changed(o, "placed_at") {
		return
	}
	customer, address := unit.Get[*resources.Customer](c, o.CustomerID), unit.Get[*resources.Address](c, o.BillingAddressID)
	if customer == nil || customer.Leaving() {
		return
	}
	takesName := address != nil && customer.Name() == "" && customer.Phone == ""
	takesLanguage := customer.TakesLanguage && customer.LanguageCode == ""
	if !takesName && !takesLanguage {
		return
	}
	bought := slices.ContainsFunc(unit.All[*resources.Order](c, "customer_id", customer.ID), func(other *resources.Order) bool { return other != o && !other.PlacedAt.IsZero() })
	subscribed := slices.ContainsFunc(unit.All[*resources.Subscription](c, "customer_id", customer.ID), func(s *resources.Subscription) bool { return s.SourceOrderID != o.ID })
	if bought || subscribed {
		return
	}
	if takesName {
		customer.FirstName, customer.LastName, customer.Phone = address.FirstName, address.LastName, address.Phone
	}
	if takesLanguage {
		customer.LanguageCode, customer.TakesLanguage = o.LanguageCode, false
	}
}
