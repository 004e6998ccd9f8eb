package messages

import (
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/auth"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// linkPause is how long a customer's address is left alone after a link has been asked for.
const linkPause = 5 * time.Minute

// SavePortalLink makes a link for the customer that it names, by id or by email.
func SavePortalLink(c *change.Change, link *resources.PortalLink) error {
	if link.CustomerEmail != "" {
		customer := unit.First[*resources.Customer](c, "email", link.CustomerEmail)
		switch {
		case customer == nil:
			return problem.Invalid("customer_email", "is not the email of a customer")
		case link.CustomerID != "" && link.CustomerID != customer.ID:
			return problem.Invalid("customer_email", "is not the email of the given customer")
		}
		link.CustomerID = customer.ID
	}
	if link.CustomerID == "" {
		return problem.Invalid("customer", "can't be blank without a customer_email")
	}
	link.ApplicationID, link.Proof = c.Who.ApplicationID, c.Who.Proof
	link.MakerID = c.Who.StaffID
	c.Shop.Auth.Arm(link, resources.PortalLinkLife)
	return nil
}

// OpeningLink returns the path of a link that lasts as long as one in an email:
// to a customer's portal, or else to the dashboard as the client with this id.
func OpeningLink(c *change.Change, customerID, clientID string) (string, error) {
	link := &resources.PortalLink{CustomerID: customerID}
	if app := unit.First[*resources.Application](c, "client_id", clientID); app != nil {
		link.ApplicationID, link.Proof = app.ID, app.Proof()
	} else if customerID == "" {
		return "", auth.ErrSignedOut
	}
	return insertLink(c, link, resources.EmailLinkLife), nil
}

func insertLink(c *change.Change, link *resources.PortalLink, life time.Duration) string {
	c.Shop.Auth.Arm(link, life)
	c.Insert(link)
	return string(link.URL())
}

// EmailLink has a link to the portal sent to an address, if it is a customer's and has not just had one. The language is that of whoever asks.
func EmailLink(c *change.Change, address, language string) {
	customer, now := unit.First[*resources.Customer](c, "email", address), c.RealTime()
	if customer != nil && !customer.Leaving() && now.Sub(customer.LinkAskedAt) >= linkPause {
		customer.LinkAskedAt = now
		c.Email(resources.Email{Letter: resources.SignInLetter, To: customer.Email, CustomerID: customer.ID, Occasion: &resources.Occasion{Language: language}})
	}
}
