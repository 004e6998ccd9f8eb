package service

import (
	"context"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/auth"
	"rondo/service/internal/change"
	"rondo/service/internal/checkout"
	"rondo/service/internal/hooks"
)

// These take no caller: a product's id or a checkout's secret is the proof, and the room then acts as that shopper.

type (
	// Signup is what a signup page shows.
	Signup = checkout.Product
	// CheckoutLink is the two parts of a checkout's address.
	CheckoutLink = checkout.Link
	// CheckoutPage is all that the holder of such a link is shown.
	CheckoutPage = checkout.Page
	// CheckoutLine is something that they buy.
	CheckoutLine = checkout.Line
	// CheckoutCharges is what they will pay, in sentences.
	CheckoutCharges = checkout.Charges
	// CheckoutDetails is what they fill in.
	CheckoutDetails = checkout.Details
	// CheckoutPayment is their last step.
	CheckoutPayment = checkout.Payment
)

// The stages of a checkout.
const (
	CheckoutNeedsDetails = checkout.NeedsDetails
	CheckoutReady        = checkout.Ready
	CheckoutPaying       = checkout.Paying
	CheckoutDone         = checkout.Done
)

// OneTimeOffer is the key of the offer that is no subscription.
const OneTimeOffer = checkout.OneTime

// BillingPrefix starts the field of each refusal that is about a separate billing address.
const BillingPrefix = checkout.BillingPrefix

// AnswerName tells apart the fields of the plans in a cart.
func AnswerName(lineID string, field resources.PlanField) string {
	return checkout.AnswerName(lineID, field)
}

// What one address may try at the checkout in an hour.
var (
	newCarts     = auth.Attempt{What: "new orders", PerHour: 60}
	editedCarts  = auth.Attempt{What: "changes", PerHour: 120}
	triedCoupons = auth.Attempt{What: "coupons tried", PerHour: 20}
	triedPaying  = auth.Attempt{What: "tries to pay", PerHour: 20}
)

// Signup returns a SKU as a market sells it. Without a market, that is the first which does.
func (s *Service) Signup(ctx context.Context, skuID, marketID string) (Signup, error) {
	c := s.shop.Look(ctx)
	product, err := checkout.ProductIn(c, skuID, marketID)
	return product, c.Result(err)
}

// StartCheckout makes a cart with one of a product's offers in it, for a visitor from an address, and returns the path of its checkout.
func (s *Service) StartCheckout(ctx context.Context, address string, product Signup, offer string, quantity int64, key *Key) (string, error) {
	if err := s.Auth.Try(newCarts, address); err != nil {
		return "", err
	}
	cart, err := s.commitOnce(hooks.Begin(ctx), access.System, key, func(c *change.Change) (schema.Record, error) {
		return checkout.Start(c, product.SKU.ID, product.MarketID, offer, quantity)
	})
	if err != nil {
		return "", err
	}
	return s.CheckoutPath(ctx, access.System, cart)
}

// Checkout returns one as it would be paid with a method, or with "" the usual one.
func (s *Service) Checkout(ctx context.Context, link CheckoutLink, methodID string) (CheckoutPage, error) {
	c := s.shop.Look(ctx)
	page, err := checkout.Show(c, link, methodID)
	return page, c.Result(err)
}

// SaveCheckoutDetails keeps who is buying, where it goes, and what the plans ask.
func (s *Service) SaveCheckoutDetails(ctx context.Context, address string, link CheckoutLink, details CheckoutDetails) error {
	if err := s.Auth.Try(editedCarts, address); err != nil {
		return err
	}
	return s.shop.Commit(ctx, access.System, func(c *change.Change) error { return checkout.SaveDetails(c, link, details) })
}

// ChooseAtCheckout keeps a cart's shipping method, unless that is "", and its coupon. newCoupon is true if that is another than it has.
func (s *Service) ChooseAtCheckout(ctx context.Context, address string, link CheckoutLink, shippingID, coupon string, newCoupon bool) error {
	attempt := editedCarts
	if newCoupon {
		attempt = triedCoupons
	}
	if err := s.Auth.Try(attempt, address); err != nil {
		return err
	}
	return s.shop.Commit(ctx, access.System, func(c *change.Change) error { return checkout.Choose(c, link, shippingID, coupon) })
}

// PayCheckout records the consent and takes the payment. It returns the gateway's page if the customer has to go on to that, else "".
func (s *Service) PayCheckout(ctx context.Context, address string, link CheckoutLink, payment CheckoutPayment) (url string, err error) {
	if err := s.Auth.Try(triedPaying, address); err != nil {
		return "", err
	}
	var session *resources.PaymentSession
	err = s.asker.Commit(hooks.Begin(ctx), access.System, func(c *change.Change) (err error) {
		session, err = checkout.Pay(c, link, payment)
		return err
	})
	if err != nil || session == nil {
		return "", err
	}
	opened, err := s.processor.OpenSession(ctx, session.ID)
	if session, _ = opened.(*resources.PaymentSession); session == nil {
		return "", err
	}
	return session.URL, err
}
