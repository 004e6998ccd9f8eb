package service

import (
	"context"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/store"
)

// noticeHours is how long before a renewal a shop that is opened by the checklist tells its subscribers.
const noticeHours = int64(72)

// taxedOnTop are the currencies whose prices are usually shown without tax.
var taxedOnTop = []string{"USD", "CAD"}

// OpenShop applies an edit of the settings, and makes the first market with its price list and its model, all in one commit.
func (s *Service) OpenShop(ctx context.Context, who access.Caller, settings Edit, currency string) (schema.Record, error) {
	if err := who.MustOwn("open the shop"); err != nil {
		return nil, err
	}
	return s.commitOnce(ctx, who, settings.Key, func(c *change.Change) (schema.Record, error) {
		if len(c.Query(store.Query{Kind: resources.Markets, Limit: 1})) > 0 {
			return nil, problem.New(problem.Validation, "the shop is open already")
		}
		if _, err := save(c, settings.inner()); err != nil {
			return nil, err
		}
		shop := change.Settings(c)
		shop.Guided, shop.EnabledEmails = true, slices.Clone(resources.OptionalEmails)
		c.Touch(shop) // Of two owners who open it together, one does.
		return openMarket(c, shop, currency)
	})
}

func openMarket(c *change.Change, shop *resources.Settings, currency string) (schema.Record, error) {
	list, err := save(c, change.NewEdit(resources.PriceLists, "", change.Fields{
		"name": currency + " prices", "currency_code": currency, "tax_included": !slices.Contains(taxedOnTop, currency),
	}))
	if err != nil {
		return nil, err
	}
	model, err := save(c, change.NewEdit(resources.SubscriptionModels, "", change.Fields{
		"name": "Standard terms", "frequencies": `["weekly","2 weeks","monthly","2 months","3 months"]`, "time_zone": shop.TimeZone, "renewal_alert_period": noticeHours,
	}))
	if err != nil {
		return nil, err
	}
	return save(c, change.NewEdit(resources.Markets, "", change.Fields{
		"name": shop.Name, "code": "main", "price_list_id": list.Head().ID, "subscription_model_id": model.Head().ID,
	}))
}

// SkipSetupStep takes a step off the checklist, as the shop does not need it.
func (s *Service) SkipSetupStep(ctx context.Context, who access.Caller, step string) error {
	if err := who.MustOwn("skip a step"); err != nil {
		return err
	}
	return s.shop.Commit(ctx, who, func(c *change.Change) error {
		if shop := change.Settings(c); !slices.Contains(shop.SkippedSteps, step) {
			shop.SkippedSteps = append(slices.Clone(shop.SkippedSteps), step)
		}
		return nil
	})
}
