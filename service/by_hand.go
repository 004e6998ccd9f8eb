package service

import (
	"cmp"
	"context"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/hooks"
	"rondo/service/internal/transfer"
)

// Sale is a new subscription or order with all its parts.
type Sale struct {
	// Terms creates the subscription or the order, and has the key.
	Terms Edit
	// Customer has an email. Its other values are used only if that is no customer's yet.
	Customer Edit
	// Address is where it is sent and billed, and has no values if there is none.
	Address Edit
	// Lines are its items or line items.
	Lines []Edit
}

// Sell makes an active or pending subscription, or an unplaced order, in one commit. So a refusal leaves nothing behind.
func (s *Service) Sell(ctx context.Context, who access.Caller, sale Sale) (schema.Record, error) {
	if err := who.MustWork("make a subscription or an order by hand"); err != nil {
		return nil, err
	}
	for _, edit := range append([]Edit{sale.Terms, sale.Customer, sale.Address}, sale.Lines...) {
		if err := permit(who, edit); err != nil {
			return nil, err
		}
	}
	inner := transfer.Sale{Terms: sale.Terms.inner(), Customer: sale.Customer.inner(), Address: sale.Address.inner(), NewCustomerID: s.db.NewID()}
	for _, line := range sale.Lines {
		inner.Lines = append(inner.Lines, line.inner())
	}
	return s.commitOnce(hooks.Begin(ctx), who, sale.Terms.Key, func(c *change.Change) (schema.Record, error) {
		if sale.Terms.Kind == resources.Orders {
			return transfer.Order(c, inner)
		}
		return transfer.Subscribe(c, inner)
	})
}

// PlaceOffline is Save for an edit that places an order with an offline payment method. It makes the payment source in the same commit.
func (s *Service) PlaceOffline(ctx context.Context, who access.Caller, edit Edit) (schema.Record, error) {
	if err := who.MustWork("place an order by hand"); err != nil {
		return nil, err
	}
	return s.commitOnce(hooks.Begin(ctx), who, edit.Key, func(c *change.Change) (schema.Record, error) {
		return transfer.PlaceOffline(c, edit.inner())
	})
}

// Readdress makes an address, and applies an edit of an order with that as its shipping address, in one commit.
func (s *Service) Readdress(ctx context.Context, who access.Caller, order, address Edit) (schema.Record, error) {
	if err := cmp.Or(who.MustWork("give an order another address"), permit(who, order), permit(who, address)); err != nil {
		return nil, err
	}
	return s.commitOnce(ctx, who, order.Key, func(c *change.Change) (schema.Record, error) {
		return transfer.Readdress(c, order.inner(), address.inner())
	})
}
