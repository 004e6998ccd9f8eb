// Package change is the lowest room. It owns one attempt at a use case: the
// records in hand, the caller, the shop's time, and the events and emails that
// commit with them. It also has what saving or deleting any record involves.
// It knows no business rule.
package change

import (
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/unit"
	"rondo/store"
)

// Change is one attempt at a use case. A rule reads and changes records through it, and never commits: that is for whoever began it.
type Change struct {
	*unit.Unit
	Shop *Shop
	Who  access.Caller
	// Actor is who the events name: the caller, or whoever asked for a payment that is now settled.
	Actor string
	// Paying is an order that the change leaves with an open payment attempt, for its request to wait on.
	Paying *resources.Order

	// admitted are in the reach of a limited caller, whatever the store says.
	admitted []schema.Record

	notices []Notice
	emails  []resources.Email
	// paid are the orders that have just been paid.
	paid []*resources.Order
	// numbers is nil in a change that is never committed.
	numbers *numbers
	wake    bool
	// divisible is true in a batch that is halved if it fails.
	divisible bool
	// includedReads is the bytes that have been read for includes, and deliveryBytes those of the new deliveries.
	includedReads, deliveryBytes int
}

// RealTime is the wall clock. In test mode Now, the shop's time, can differ.
func (c *Change) RealTime() time.Time { return c.Shop.DB.RealTime() }

// Wake has the workers woken after the commit, which leaves work that is due at once.
func (c *Change) Wake() { c.wake = true }

// Reach returns a record if the caller can reach it, else nil.
func (c *Change) Reach(kind *schema.Kind, id string) schema.Record {
	if record := c.inHand(kind, id); record != nil {
		return record
	}
	var found []schema.Record
	if scope := c.Who.Reaches(kind); scope == nil {
		found = c.Find(kind, "id", id)
	} else {
		found = c.Query(store.Query{Kind: kind, Where: store.And{store.Eq("id", id), scope}})
	}
	if len(found) == 0 {
		return nil
	}
	return found[0]
}

// Related returns the record that a to-one relationship points at, or nil.
func (c *Change) Related(owner schema.Record, name string) schema.Record {
	r := owner.Kind().Relationship(name)
	for _, target := range r.Targets {
		if found := c.Find(target, "id", r.Keys(owner)...); len(found) > 0 {
			return found[0]
		}
	}
	return nil
}

// NotFound is the refusal for a record that does not exist, or that the caller cannot reach.
func NotFound(kind *schema.Kind, id string) *problem.Problem {
	return problem.New(problem.NotFound, "there is no record of type %s with the id %q", kind.Type, problem.Clip(id))
}

// NewlyRelated is Related if the change has set the relationship, and otherwise nil without a read.
func (c *Change) NewlyRelated(record schema.Record, name string) schema.Record {
	if !c.Changed(record, record.Kind().Relationship(name).Local) {
		return nil
	}
	return c.Related(record, name)
}
