package service

import (
	"context"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
)

// GiveAddress gives a subscription its own copy of a new address, in one of its slots, and returns the subscription. The key is the address's.
func (s *Service) GiveAddress(ctx context.Context, who access.Caller, subscriptionID, slot string, address Edit) (schema.Record, error) {
	use := Edit{Kind: resources.Subscriptions, ID: subscriptionID, Key: address.Key}
	address.Key = nil
	original, err := s.Save(ctx, who, address)
	if err != nil {
		return nil, err
	}
	defer func() { _ = s.Delete(context.WithoutCancel(ctx), who, resources.Addresses, original.Head().ID) }() // One that is left harms nothing.
	use.Values = map[*schema.Field]any{resources.Subscriptions.Field(slot + "_id"): original.Head().ID}
	return s.Save(ctx, who, use)
}
