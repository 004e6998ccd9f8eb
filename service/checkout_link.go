package service

import (
	"context"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/messages"
)

// CheckoutPath returns that of an unplaced order or a pending subscription. It is "" for any other, and for a caller who may only read.
func (s *Service) CheckoutPath(ctx context.Context, who access.Caller, record schema.Record) (string, error) {
	if subject, ok := record.(resources.Payable); !ok || !subject.AwaitsCheckout() || who.Role == schema.Reader {
		return "", nil
	}
	c := s.shop.Look(ctx)
	path, err := s.Auth.CheckoutPath(ctx, record, c.Now)
	return path, c.Result(err)
}

// EmailCheckoutLink sends the customer of an unplaced order or a pending subscription its checkout_url.
func (s *Service) EmailCheckoutLink(ctx context.Context, who access.Caller, edit Edit) (schema.Record, error) {
	if err := who.MustWork("email a checkout link"); err != nil {
		return nil, err
	}
	return s.commitOnce(ctx, who, edit.Key, func(c *change.Change) (schema.Record, error) {
		record := c.Reach(edit.Kind, edit.ID)
		if record == nil {
			return nil, change.NotFound(edit.Kind, edit.ID)
		}
		return record, messages.EmailCheckoutLink(c, record)
	})
}
