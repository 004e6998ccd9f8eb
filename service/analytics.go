package service

import (
	"context"
	"time"

	"rondo/resources"
	"rondo/resources/analytics"
	"rondo/service/access"
	"rondo/store"
)

// batchCycles is about how many cycles' records are held at once. A subscription with more is read alone.
const batchCycles = 2000

// Analytics reads every subscription's ledger once, and returns the figures by the months of a zone.
func (s *Service) Analytics(ctx context.Context, who access.Caller, zone *time.Location) (*analytics.Report, error) {
	if err := mayReadFigures(who); err != nil {
		return nil, err
	}
	return inTurn(ctx, s.reports, func() (*analytics.Report, error) { return s.analytics(store.Patiently(ctx), who, zone) })
}

func (s *Service) analytics(ctx context.Context, who access.Caller, zone *time.Location) (*analytics.Report, error) {
	report, offered, reasons := analytics.NewReport(s.shop.Look(ctx).Now, zone), map[string][]string{}, map[string][]string{}
	err := visit(ctx, s.db.Store, store.Query{Kind: resources.SubscriptionModels}, func(m *resources.SubscriptionModel) {
		offered[m.ID], reasons[m.ID] = m.Frequencies, m.ReasonTexts()
	})
	if err != nil {
		return nil, err
	}
	if err := visit(ctx, s.db.Store, store.Query{Kind: resources.CancellationOffers, Where: who.Within(resources.CancellationOffers), Only: analytics.OfferFields}, report.AddSettled); err != nil {
		return nil, err
	}
	for page, err := range store.Pages(ctx, s.db.Store, store.Query{Kind: resources.Subscriptions, Where: who.Within(resources.Subscriptions), Only: analytics.SubscriptionFields, Limit: keysAtOnce}) {
		if err != nil {
			return nil, err
		}
		for _, batch := range batchesOf(page) {
			ledgers, err := readLedgers(ctx, s.db.Store, batch)
			if err != nil {
				return nil, err
			}
			for _, l := range ledgers {
				l.Offered, l.Reasons = offered[l.Subscription.ModelID], reasons[l.Subscription.ModelID]
				report.Add(l)
			}
		}
	}
	return report, nil
}
