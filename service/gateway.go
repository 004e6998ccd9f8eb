package service

import (
	"context"
	"crypto/subtle"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/unit"
)

// These take no caller: a signature or a secret address is the proof, or they only have Rondo ask the gateway.

// Callback takes an external gateway's report on an asynchronous payment, a dispute or a session. A repeat changes nothing.
func (s *Service) Callback(ctx context.Context, gatewayID string, body []byte, signature string) error {
	return s.processor.Callback(ctx, gatewayID, body, signature)
}

// StripeEvent takes one of Stripe's signed events. A repeat changes nothing.
func (s *Service) StripeEvent(ctx context.Context, gatewayID string, body []byte, signature string) error {
	return s.processor.StripeEvent(ctx, gatewayID, body, signature)
}

// ResumeSession applies what its gateway says of a payment session, and returns where its customer goes next.
// They go there also if the gateway cannot be asked now, as the workers will ask again.
func (s *Service) ResumeSession(ctx context.Context, id string) (url string, err error) {
	session, err := s.processor.CheckSession(ctx, id)
	if session == nil {
		return "", err
	}
	return session.Destination(), nil
}

// TestSession returns a session on a test shop's own card page, for someone who has the secret in its address.
func (s *Service) TestSession(ctx context.Context, id, secret string) (*resources.PaymentSession, error) {
	c := s.shop.Look(ctx)
	session := unit.Get[*resources.PaymentSession](c, id)
	if session == nil || !session.BuiltIn || subtle.ConstantTimeCompare([]byte(session.Token), []byte(secret)) != 1 {
		return nil, c.Result(problem.New(problem.NotFound, "there is no such card page"))
	}
	return session, nil
}

// GiveTestCard completes such a session with a card of one of the kinds in resources.TestCardCodes.
func (s *Service) GiveTestCard(ctx context.Context, id, secret, kind string) error {
	if _, err := s.TestSession(ctx, id, secret); err != nil {
		return err
	}
	return s.processor.GiveTestCard(ctx, id, kind)
}
