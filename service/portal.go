package service

import (
	"context"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/service/access"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/memberships"
	"rondo/service/internal/messages"
	"rondo/service/internal/payments"
	"rondo/service/internal/subscriptions"
	"rondo/service/unit"
)

// Shop is what any page may show of the shop.
type Shop struct {
	*resources.Settings
	Now time.Time
	// Mails is true if there is a mail server, and Held while the runs wait to be released.
	Mails, Held bool
	Languages   *locale.Set
}

// MailsLinks reports whether a customer can ask for a link to the portal.
func (s Shop) MailsLinks() bool { return s.Mails && s.Sends(resources.SignInLetter) }

// Shop needs no caller, as the sign-in pages show it too.
func (s *Service) Shop(ctx context.Context) (Shop, error) {
	c := s.shop.Look(ctx)
	return Shop{Settings: change.Settings(c), Now: c.Now, Mails: change.HasMailServer(c), Held: c.Held(), Languages: s.shop.Languages}, c.Result(nil)
}

// Terms is what a subscription's customer may choose from.
type Terms struct {
	// Model is the subscription's, or the defaults if it has none.
	Model            *resources.SubscriptionModel
	Frequencies      []string
	PaymentUpdateURL string
	// Cards are those in the wallet that could pay for it.
	Cards []*resources.CustomerPaymentSource
	// TakesCards is true if a payment session can be made for it.
	TakesCards bool
	// SetsTotal is true if its gateway prices each order when that is paid.
	SetsTotal bool
	// Method is the one that it is paid by, or nil. Offline are those outside Rondo that its customer can choose.
	Method  *resources.PaymentMethod
	Offline []*resources.PaymentMethod
	Items   []Shown
	// OffersMore is true if the merchant offers any product to add.
	OffersMore bool
	// LockedBy is the membership that it is cancelled through, or nil.
	LockedBy *resources.Membership
}

// Terms returns those of a subscription that the caller can reach.
func (s *Service) Terms(ctx context.Context, who access.Caller, id string) (Terms, error) {
	c := s.shop.Trial(ctx, who)
	subscription, _ := c.Reach(resources.Subscriptions, id).(*resources.Subscription)
	if subscription == nil {
		return Terms{}, c.Result(change.NotFound(resources.Subscriptions, id))
	}
	terms := Terms{Model: catalogue.ModelOf(c, subscription), SetsTotal: payments.SetsTotal(c, subscription.PaymentMethodID)}
	if model := catalogue.MarketModel(c, subscription.MarketID); model != nil {
		terms.Frequencies = model.Frequencies
	}
	if market := unit.Get[*resources.Market](c, subscription.MarketID); market != nil {
		terms.PaymentUpdateURL = market.PaymentUpdateURL
	}
	hosting := payments.MethodForSessions(c, subscription.PaymentMethodID, subscription.MarketID)
	terms.TakesCards = hosting != nil && payments.KeepsPricing(c, subscription, hosting.ID)
	terms.Cards, terms.Offline = payments.Cards(c, subscription), payments.OfflineMethods(c, subscription)
	if present := unit.Get[*resources.CustomerPaymentSource](c, subscription.WalletEntryID); present != nil && !slices.Contains(terms.Cards, present) {
		terms.Cards = append(terms.Cards, present)
	}
	terms.Method = unit.Get[*resources.PaymentMethod](c, subscription.PaymentMethodID)
	terms.Items, terms.OffersMore = shownItems(c, subscription), subscriptions.OffersMore(c)
	terms.LockedBy = memberships.CallerCancelsThrough(c, subscription)
	return terms, c.Result(nil)
}

// PaymentOptions returns the cards and the offline methods that the caller can have a subscription's next order paid by.
func (s *Service) PaymentOptions(ctx context.Context, who access.Caller, id string) ([]*resources.PaymentOption, error) {
	record, err := s.Get(ctx, who, resources.Subscriptions, id)
	subscription, found := record.(*resources.Subscription)
	if !found {
		return nil, err
	}
	c := s.shop.Trial(ctx, who)
	at := c.Now
	runs, err := s.UpcomingRuns(ctx, who, id, 1)
	if len(runs) > 0 && !subscription.Behind() {
		at = runs[0].RunAt
	}
	return payments.Options(c, subscription, at), c.Result(err)
}

// OpeningLink returns the path of a link that lasts as long as one in an email:
// to a customer's portal, or else to the dashboard as the client with this id.
func (s *Service) OpeningLink(ctx context.Context, customerID, clientID string) (path string, err error) {
	err = s.shop.Commit(ctx, access.System, func(c *change.Change) (err error) {
		path, err = messages.OpeningLink(c, customerID, clientID)
		return err
	})
	return path, err
}

// AskForLink emails a link to the portal. It answers the same whether or not the address is a customer's.
func (s *Service) AskForLink(ctx context.Context, address string) error {
	return s.AskForLinkIn(ctx, address, "")
}

// AskForLinkIn is AskForLink with the language of the email, for a customer who has none of their own.
func (s *Service) AskForLinkIn(ctx context.Context, address, language string) error {
	return s.shop.Commit(ctx, access.System, func(c *change.Change) error {
		messages.EmailLink(c, address, language)
		return nil
	})
}
