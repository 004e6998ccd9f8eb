package service

import (
	"context"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/messages"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// LinkRequest asks for a link to a customer's portal.
type LinkRequest struct {
	CustomerID string
	// CardFor, if set, is the subscription that the customer is to give a card for.
	CardFor string
	// ByEmail sends the link, and then does not tell it.
	ByEmail bool
	Key     *Key
}

// CustomerLink makes a link that works once and for a day. Unless it goes by email, it returns its path.
func (s *Service) CustomerLink(ctx context.Context, who access.Caller, request LinkRequest) (path string, err error) {
	if err := who.MustWork("make a link to a customer's portal"); err != nil {
		return "", err
	}
	_, err = s.commitOnce(ctx, who, request.Key, func(c *change.Change) (schema.Record, error) {
		customer, _ := c.Reach(resources.Customers, request.CustomerID).(*resources.Customer)
		if err := checkLinkRequest(c, customer, request); err != nil {
			return nil, err
		}
		if request.ByEmail {
			return customer, emailLink(c, customer, request.CardFor)
		}
		link, err := change.Save(c, change.NewEdit(resources.PortalLinks, "", change.Fields{"customer_id": customer.ID}), func(c *change.Change, link *resources.PortalLink, _ change.Edit) error {
			return messages.SavePortalLink(c, link)
		})
		if err != nil {
			return nil, err
		}
		if paidFor := unit.Get[*resources.Subscription](c, request.CardFor); paidFor != nil {
			link.LookID = paidFor.MarketID
		}
		s.Auth.Arm(link, resources.EmailLinkLife) // It will lie unread in some message.
		path = string(link.URL())
		return customer, nil
	})
	if path != "" && request.CardFor != "" {
		path += "?pay=" + request.CardFor
	}
	return path, err
}

func checkLinkRequest(c *change.Change, customer *resources.Customer, request LinkRequest) error {
	if customer == nil {
		return change.NotFound(resources.Customers, request.CustomerID)
	}
	if refusal := customer.CheckStaying("customer"); refusal != nil {
		return refusal
	}
	if request.CardFor == "" {
		return nil
	}
	s, _ := c.Reach(resources.Subscriptions, request.CardFor).(*resources.Subscription)
	if s == nil || s.CustomerID != customer.ID {
		return change.NotFound(resources.Subscriptions, request.CardFor)
	}
	market := unit.Get[*resources.Market](c, s.MarketID)
	if payments.MethodForSessions(c, s.PaymentMethodID, s.MarketID) == nil && (market == nil || market.PaymentUpdateURL == "") {
		return problem.New(problem.Validation, "the shop has no page for adding a card yet; connect a gateway that has one under Settings, Payments")
	}
	return nil
}

// emailLink sends the email that asks for a card where that is what the subscription waits for, and else the one that signs in.
func emailLink(c *change.Change, customer *resources.Customer, cardFor string) error {
	email := resources.Email{Letter: resources.SignInLetter, To: customer.Email, CustomerID: customer.ID, SubscriptionID: cardFor}
	if s := unit.Get[*resources.Subscription](c, cardFor); s != nil && s.Status == resources.Pending {
		email.Letter = resources.CardNeededLetter
	}
	if !change.HasMailServer(c) || !change.Settings(c).Sends(email.Letter) {
		return problem.New(problem.Validation, "that email cannot be sent, as there is no mail server or it is switched off; copy the link instead")
	}
	c.Email(email)
	return nil
}
