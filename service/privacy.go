package service

import (
	"context"
	"io"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/privacy"
	"rondo/store"
)

// CustomerExport returns what writes all that is held about a customer, as JSON Lines. Only an admin may ask.
func (s *Service) CustomerExport(ctx context.Context, who access.Caller, id string) (func(io.Writer) error, error) {
	if who.Role != schema.Admin {
		return nil, problem.New(problem.Unauthorized, "%s may not export a customer's data", who.Role)
	}
	record, err := s.Get(ctx, who, resources.Customers, id)
	if err == nil && who.Limited() {
		c := s.shop.Trial(ctx, who)
		c.Adopt(resources.Customers, record)
		err = c.Result(change.CheckUnshared(c, record))
	}
	customer, _ := record.(*resources.Customer)
	return func(out io.Writer) error {
		return privacy.Export(store.Sparing(store.Patiently(ctx)), s.shop, customer, who, out)
	}, err
}
