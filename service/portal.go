package service

import (
	"cmp"
	"context"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/auth"
	"rondo/service/unit"
)

// linkPause is how long a customer's address is left alone after a link has been asked for.
const linkPause = 5 * time.Minute

// Shop is what any page may show of the shop.
type Shop struct {
	*resources.Settings
	Now time.Time
	// Mails is true if there is a mail server, and Held while a restored shop's runs wait.
	Mails, Held bool
}

// MailsLinks reports whether a customer can ask for a link to the portal.
func (s Shop) MailsLinks() bool { return s.Mails && s.Sends(resources.SignInLetter) }

// Shop needs no caller, as the sign-in pages show it too.
func (s *Service) Shop(ctx context.Context) (Shop, error) {
	c := s.look(ctx)
	return Shop{c.settings(), c.Now, c.mails(), c.held()}, c.Result(nil)
}

func (c *change) settings() *resources.Settings {
	if settings := unit.Get[*resources.Settings](c, resources.SettingsID); settings != nil {
		return settings
	}
	return schema.New[*resources.Settings]()
}

// Terms is what a subscription's customer may choose from.
type Terms struct {
	// Model is the subscription's, or the defaults if it has none.
	Model            *resources.SubscriptionModel
	Frequencies      []string
	PaymentUpdateURL string
	// Cards are those in the wallet that could pay for it.
	Cards []*resources.CustomerPaymentSource
}

// Terms returns those of a subscription that the caller can reach.
func (s *Service) Terms(ctx context.Context, who access.Caller, id string) (Terms, error) {
	c := s.begin(s.db.Begin(ctx), who)
	subscription, _ := c.reach(resources.Subscriptions, id).(*resources.Subscription)
	if subscription == nil {
		return Terms{}, c.Result(notFound(resources.Subscriptions, id))
	}
	terms := Terms{Model: c.termsOf(subscription)}
	if model := c.modelOf(subscription.MarketID); model != nil {
		terms.Frequencies = model.Frequencies
	}
	if market := unit.Get[*resources.Market](c, subscription.MarketID); market != nil {
		terms.PaymentUpdateURL = market.PaymentUpdateURL
	}
	for _, card := range unit.All[*resources.CustomerPaymentSource](c, "customer_id", subscription.CustomerID) {
		method := unit.Get[*resources.PaymentMethod](c, cmp.Or(card.PaymentMethodID, subscription.PaymentMethodID))
		if card.ID == subscription.WalletEntryID || method != nil && method.OpenTo(subscription.MarketID, subscription.CurrencyCode) && card.Pays(method) {
			terms.Cards = append(terms.Cards, card)
		}
	}
	return terms, c.Result(nil)
}

func (c *change) savePortalLink(link *resources.PortalLink) error {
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
	c.service.Auth.Arm(link, resources.PortalLinkLife)
	return nil
}

// OpeningLink returns the path of a link that lasts as long as one in an email:
// to a customer's portal, or else to the dashboard as the client with this id.
func (s *Service) OpeningLink(ctx context.Context, customerID, clientID string) (path string, err error) {
	err = s.commit(ctx, access.System, func(c *change) error {
		link := &resources.PortalLink{CustomerID: customerID}
		if app := unit.First[*resources.Application](c, "client_id", clientID); app != nil {
			link.ApplicationID = app.ID
		} else if customerID == "" {
			return auth.ErrSignedOut
		}
		path = c.insertLink(link)
		return nil
	})
	return path, err
}

func (c *change) insertLink(link *resources.PortalLink) string {
	c.service.Auth.Arm(link, resources.EmailLinkLife)
	c.Insert(link)
	return string(link.URL())
}

// AskForLink emails a link to the portal. It answers the same whether or not the address is a customer's.
func (s *Service) AskForLink(ctx context.Context, address string) error {
	return s.commit(ctx, access.System, func(c *change) error {
		customer, now := unit.First[*resources.Customer](c, "email", address), s.db.RealTime()
		if customer != nil && now.Sub(customer.LinkAskedAt) >= linkPause {
			customer.LinkAskedAt = now
			c.letters = append(c.letters, resources.Email{Letter: resources.SignInLetter, To: customer.Email, CustomerID: customer.ID})
		}
		return nil
	})
}
