package change

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/store"
)

// Detach does what each relationship to a deleted record declares: it refuses, clears the link, or deletes the other record too.
func Detach(c *Change, gone schema.Record) error {
	for _, r := range gone.Kind().Referrers {
		if r.Gone == schema.Lock {
			if err := checkUnneeded(c, gone, r); err != nil {
				return err
			}
			continue
		}
		if r.Owner == resources.FileParts { // Deleting them takes none of their bytes.
			c.Query(store.Query{Kind: r.Owner, Where: store.Eq(r.Local, gone.Head().ID), Only: []string{"id", "version", r.Local}})
			c.LeaveUnread(r.Owner, r.Local, gone.Head().ID)
		}
		for _, referrer := range c.Find(r.Owner, r.Local, gone.Head().ID) {
			if r.Gone == schema.Clear {
				c.Fail(r.Owner.Field(r.Local).Set(referrer, nil))
				continue
			}
			c.Delete(referrer)
			if err := Detach(c, referrer); err != nil {
				return err
			}
		}
	}
	return nil
}

func checkUnneeded(c *Change, gone schema.Record, r *schema.Relationship) error {
	needs := store.And{store.Eq(r.Local, gone.Head().ID)}
	if r.Owner == resources.Subscriptions {
		needs = append(needs, store.In{Field: "status", Values: []any{string(resources.Cancelled)}, Not: true})
	}
	found := c.Query(store.Query{Kind: r.Owner, Where: needs, Limit: 1})
	if len(found) == 0 {
		return nil
	}
	if subscription, ok := found[0].(*resources.Subscription); ok {
		return NeededBy(subscription, r.Name)
	}
	return problem.New(problem.Locked, "it is the %s of %s %s; change or delete that first", r.Name, r.Owner.Type, found[0].Head().ID)
}

// NeededBy is the refusal to delete something that a live subscription uses.
func NeededBy(s *resources.Subscription, as string) error {
	return problem.New(problem.Locked, "it is the %s of subscription %s, which is %s; change or cancel that first", as, s.Number, s.Status)
}

// LeaveTrace notes that a record is no longer a customer's, so that erasing them still finds its events.
func LeaveTrace(c *Change, record schema.Record) {
	if record.Kind().Field("customer_id") == nil || !resources.HasEvents(record.Kind()) {
		return
	}
	if customerID, _ := c.Before(record, "customer_id").(string); customerID != "" {
		c.Insert(&resources.Trace{CustomerID: customerID, RecordID: record.Head().ID, PassedOn: c.Changed(record, "customer_id")})
	}
}
