package service

import (
	"context"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/store"
)

// Delete removes a record, unless another one needs it.
func (s *Service) Delete(ctx context.Context, who access.Caller, kind *schema.Kind, id string) error {
	if err := who.May(schema.Delete, kind); err != nil {
		return err
	}
	return s.commit(ctx, who, func(c *change) error {
		record := c.reach(kind, id)
		if record == nil {
			return notFound(kind, id)
		}
		c.Delete(record)
		if err := c.applyDeleteRules(record); err != nil {
			return err
		}
		return c.release(record)
	})
}

// release does what each relationship to a deleted record declares.
func (c *change) release(gone schema.Record) error {
	for _, r := range gone.Kind().Referrers {
		if r.Gone == schema.Lock {
			if err := c.checkUnneeded(gone, r); err != nil {
				return err
			}
			continue
		}
		for _, referrer := range c.Find(r.Owner, r.Local, gone.Head().ID) {
			if r.Gone == schema.Clear {
				c.Fail(r.Owner.Field(r.Local).Set(referrer, nil))
				continue
			}
			c.Delete(referrer)
			if err := c.release(referrer); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *change) checkUnneeded(gone schema.Record, r *schema.Relationship) error {
	needs := store.And{store.Eq(r.Local, gone.Head().ID)}
	if r.Owner == resources.Subscriptions {
		needs = append(needs, store.In{Field: "status", Values: []any{string(resources.Cancelled)}, Not: true})
	}
	found := c.Query(store.Query{Kind: r.Owner, Where: needs, Limit: 1})
	if len(found) == 0 {
		return nil
	}
	if subscription, ok := found[0].(*resources.Subscription); ok {
		return neededBy(subscription, r.Name)
	}
	return problem.New(problem.Locked, "it is the %s of %s %s; change or delete that first", r.Name, r.Owner.Type, found[0].Head().ID)
}

func neededBy(s *resources.Subscription, as string) error {
	return problem.New(problem.Locked, "it is the %s of subscription %s, which is %s; change or cancel that first", as, s.Number, s.Status)
}
