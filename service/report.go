package service

import (
	"context"
	"errors"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/renewals"
	"rondo/store"
)

// MaxForecastDays is the furthest that a forecast looks.
const MaxForecastDays = 731

// UpcomingRuns returns up to n coming runs of a subscription, as the workers will do them if every one is paid and in stock.
func (s *Service) UpcomingRuns(ctx context.Context, who access.Caller, id string, n int) ([]*resources.UpcomingRun, error) {
	if _, err := s.Get(ctx, who, resources.Subscriptions, id); err != nil {
		return nil, err
	}
	return renewals.Preview(ctx, s.shop, id, n)
}

// Forecast plays every subscription forward as a preview does.
func (s *Service) Forecast(ctx context.Context, who access.Caller, days int) (*resources.Forecast, error) {
	if err := mayReadFigures(who); err != nil {
		return nil, err
	}
	return renewals.Forecast(ctx, s.shop, days)
}

// Statistics reads every subscription once.
func (s *Service) Statistics(ctx context.Context, who access.Caller) (*resources.Figures, error) {
	if err := mayReadFigures(who); err != nil {
		return nil, err
	}
	figures := resources.NewFigures(s.shop.Look(ctx).Now)
	for page, err := range store.Pages(ctx, s.db.Store, store.Query{Kind: resources.Subscriptions, Only: resources.FiguresRead, Limit: 2000}) {
		if err != nil {
			return nil, err
		}
		for _, subscription := range schema.Typed[*resources.Subscription](page) {
			figures.Add(subscription)
		}
	}
	figures.Total()
	var errs [2]error
	declined := store.Compare{Field: "declined_at", Op: store.AtLeast, Value: resources.AtOnce}
	figures.Failed, errs[0] = s.db.Store.Count(ctx, store.Query{Kind: resources.Runs, Where: declined})
	figures.Recovered, errs[1] = s.db.Store.Count(ctx, store.Query{Kind: resources.Runs, Where: store.And{declined, store.Eq("status", string(resources.RunCompleted))}})
	return figures, errors.Join(errs[:]...)
}

func mayReadFigures(who access.Caller) error {
	if !schema.Staff.Has(who.Role) {
		return problem.New(problem.Unauthorized, "%s may not read the shop's figures", who.Role)
	}
	return nil
}
