// Package upgrade owns bringing the data of an earlier release to today's format.
// It commits a page at a time, and marks what it has done, so it can be interrupted and run again.
package upgrade

import (
	"context"
	"fmt"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/store"
)

const pageSize = 50

// steps are the migrations in order, each with the format that brought it. Format 3 changed only how the stores lay records out.
var steps = []struct {
	format  int64
	kind    *schema.Kind
	where   store.Cond
	migrate func(*change.Change, []string)
}{
	{2, resources.Subscriptions, nil, openLedgers},
	{2, resources.Memberships, nil, keepMemberships},
	{2, resources.CustomerPaymentSources, nil, describeCards},
	{4, resources.Orders, taxedAndShipped, splitTaxes},
	{5, resources.SubscriptionModels, nil, nameAnchorShifts},
	{5, resources.Subscriptions, nil, noteStandings},
}

// Run migrates every record, unless that has been done. Several processes may run it at once.
func Run(ctx context.Context, shop *change.Shop) error {
	c := shop.Look(ctx)
	from := change.Installation(c).Format
	if from >= store.Format || c.Result(nil) != nil {
		return c.Result(nil)
	}
	shop.Log.Info("migrating the data", "format", store.Format)
	for _, step := range steps {
		if step.format <= from {
			continue
		}
		if err := inPages(ctx, shop, step.kind, step.where, step.migrate); err != nil {
			return err
		}
	}
	return shop.Commit(ctx, access.System, func(c *change.Change) error {
		c.Migrating = true
		change.Installation(c).Format = store.Format
		return nil
	})
}

func inPages(ctx context.Context, shop *change.Shop, kind *schema.Kind, where store.Cond, migrate func(*change.Change, []string)) error {
	for ids, err := range store.IDs(ctx, shop.DB.Store, kind, where, pageSize) {
		if err == nil {
			err = shop.Commit(ctx, access.System, func(c *change.Change) error {
				c.Migrating = true
				migrate(c, ids)
				return nil
			})
		}
		if err != nil {
			return fmt.Errorf("migrating %s to format %d, which goes on at the next start: %w", kind.Type, store.Format, err)
		}
	}
	return nil
}
