package change

import (
	"cmp"
	"slices"

	"rondo/resources"
)

// EmailAbout has an email about a subscription commit with the change.
// A customer gets one email of an order that several subscriptions share.
func (c *Change) EmailAbout(s *resources.Subscription, e resources.Email) {
	e.SubscriptionID, e.CustomerID, e.To = s.ID, s.CustomerID, s.CustomerEmail
	oncePerOrder := e.OrderID != "" && e.Letter != resources.RunFailedLetter
	same := func(other resources.Email) bool { return other.OrderID == e.OrderID && other.Letter == e.Letter }
	if !oncePerOrder || !slices.ContainsFunc(c.emails, same) {
		c.Email(e)
	}
}

// Sends reports whether an email would go out, for a rule that has work to do only then.
func (c *Change) Sends(name string) bool { return HasMailServer(c) && Settings(c).Sends(name) }

// Confirm is EmailAbout for a change to a subscription that its customer already had.
// Of several in one commit the last stands for all, with the new prices and the charge of each.
func (c *Change) Confirm(s *resources.Subscription, e resources.Email) {
	was := c.Before(s, "status")
	had := was != nil && was != string(resources.Draft) && s.Underway()
	introOver := was == nil && e.Letter == resources.PriceChangeEmail // The order that starts it was the last at that price.
	if !had && !introOver || !c.Sends(e.Letter) {
		return
	}
	same := func(other resources.Email) bool { return other.SubscriptionID == s.ID && other.Letter == e.Letter }
	if at := slices.IndexFunc(c.emails, same); at >= 0 {
		if e.Occasion != nil {
			e.Occasion.Prices = append(c.emails[at].Told().Prices, e.Occasion.Prices...)
			e.Occasion.ChargeID = cmp.Or(e.Occasion.ChargeID, c.emails[at].Told().ChargeID)
		}
		c.emails = slices.Delete(c.emails, at, at+1)
	}
	c.EmailAbout(s, e)
}

// Email has an email commit with the change, if there is a mail server.
func (c *Change) Email(e resources.Email) { c.emails = append(c.emails, e) }

// Alert has an email to the merchant commit with the change. It links to an order, if it has one.
func (c *Change) Alert(headline, text, orderID string) {
	c.Email(resources.Email{Letter: resources.AlertLetter, Headline: headline, Detail: text, OrderID: orderID})
}

// insertEmails stores each email once for each who is to get it.
func (c *Change) insertEmails() {
	if len(c.emails)+len(c.paid) == 0 || !HasMailServer(c) {
		return
	}
	for _, email := range append(c.emails, c.fulfillmentEmails()...) {
		settings := Settings(c)
		if email.ForMerchant() {
			settings = SettingsIn(c, MarketOfEmail(c, &email))
		}
		for _, addressed := range settings.Address(email) {
			c.Insert(addressed)
			c.Wake()
		}
	}
}

// DropEmailsTo takes back those that the change would send to a customer.
func (c *Change) DropEmailsTo(customerID string) {
	c.emails = slices.DeleteFunc(c.emails, func(e resources.Email) bool { return e.CustomerID == customerID && !e.ForMerchant() })
}
