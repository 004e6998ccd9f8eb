package service

import (
	"context"
	"errors"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/renewals"
	"rondo/store"
)

// UpcomingRuns returns up to n coming runs of a subscription, as the workers will do them if every one is paid and in stock.
func (s *Service) UpcomingRuns(ctx context.Context, who access.Caller, id string, n int) ([]*resources.UpcomingRun, error) {
	if _, err := s.Get(ctx, who, resources.Subscriptions, id); err != nil {
		return nil, err
	}
	return within(ctx, s.limits.QueryTimeout, "the preview", "ask for fewer runs", func(ctx context.Context) ([]*resources.UpcomingRun, error) {
		return renewals.Preview(ctx, s.shop, id, n)
	})
}

// Statistics reads every subscription once.
func (s *Service) Statistics(ctx context.Context, who access.Caller) (*resources.Figures, error) {
	if err := mayReadFigures(who); err != nil {
		return nil, err
	}
	return inTurn(ctx, s.reports, func() (*resources.Figures, error) { return s.statistics(ctx, who) })
}

func (s *Service) statistics(ctx context.Context, who access.Caller) (*resources.Figures, error) {
	figures := resources.NewFigures(s.shop.Look(ctx).Now)
	hasUsers := store.Compare{Field: "users_count", Op: store.Greater, Value: int64(0)}
	lastRun := store.Compare{Field: "runs_remaining", Op: store.AtMost, Value: int64(1)}
	if err := errors.Join(
		visit(ctx, s.db.Store, store.Query{Kind: resources.SubscriptionModels}, figures.UseModel),
		visit(ctx, s.db.Store, store.Query{Kind: resources.SubscriptionItems, Where: lastRun}, figures.LeaveOut),
		visit(ctx, s.db.Store, store.Query{Kind: resources.Customers, Where: hasUsers, Only: []string{"id", "users_count"}}, figures.CountUsers),
		visit(ctx, s.db.Store, store.Query{Kind: resources.Subscriptions, Where: who.Within(resources.Subscriptions), Only: resources.FiguresRead}, figures.Add),
	); err != nil {
		return nil, err
	}
	figures.Total()
	var errs [2]error
	declined := store.And{store.Compare{Field: "declined_at", Op: store.AtLeast, Value: resources.AtOnce}, who.Within(resources.Runs)}
	figures.Failed, errs[0] = s.db.Store.Count(ctx, store.Query{Kind: resources.Runs, Where: declined})
	figures.Recovered, errs[1] = s.db.Store.Count(ctx, store.Query{Kind: resources.Runs, Where: store.And{declined, store.Eq("status", string(resources.RunCompleted))}})
	return figures, errors.Join(errs[:]...)
}

// visit hands over each record of a query, reading a page at a time.
func visit[R schema.Record](ctx context.Context, db store.Store, q store.Query, take func(R)) error {
	q.Limit = 2000
	for page, err := range store.Pages(ctx, db, q) {
		if err != nil {
			return err
		}
		for _, record := range schema.Typed[R](page) {
			take(record)
		}
	}
	return nil
}

func mayReadFigures(who access.Caller) error {
	if !schema.Staff.Has(who.Role) {
		return problem.New(problem.Unauthorized, "%s may not read the shop's figures", who.Role)
	}
	return nil
}

// Organization returns what any caller may know of the shop.
func (s *Service) Organization(ctx context.Context) (*resources.Organization, error) {
	return s.OrganizationIn(ctx, "")
}

// OrganizationIn is Organization with a market's name and look.
func (s *Service) OrganizationIn(ctx context.Context, marketID string) (*resources.Organization, error) {
	c := s.shop.Look(ctx)
	return change.SettingsIn(c, marketID).Organization(s.Site.OrganizationID, s.Auth.Slug()), c.Result(nil)
}
