package access

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/store"
)

// Limited reports whether the caller has only some of the shop's markets.
func (c Caller) Limited() bool { return c.Markets != "" }

// MustBeUnlimited says why the caller may not do something that concerns the whole shop.
func (c Caller) MustBeUnlimited(what string) error {
	if c.Limited() {
		return problem.New(problem.Unauthorized, "access that is limited to some markets may not %s", what)
	}
	return nil
}

// Home returns the market that the caller's new customers and addresses belong to until an order has them, or "".
func (c Caller) Home() string {
	if c.MarketID == "" && c.Limited() {
		return c.Markets.IDs()[0]
	}
	return c.MarketID
}

// ClosedTo reports whether the caller's limit keeps all of a kind from them.
func (c Caller) ClosedTo(kind *schema.Kind) bool { return c.limitMay(schema.Read, kind) != nil }

func (c Caller) limitMay(op schema.Op, kind *schema.Kind) error {
	if !c.Limited() || kind.Absent || shares[kind].ops.Has(op) {
		return nil
	}
	return c.MustBeUnlimited(op.String() + " " + kind.Type)
}

// inPerson reports whether the caller is a customer who has given their password to a storefront. Nobody with a limit has vouched for them.
func (c Caller) inPerson() bool { return c.CustomerID != "" && c.ApplicationID != "" && c.Proof == 0 }

// Within selects the records that the caller's limit leaves them, whatever their role. It is nil if they have no limit.
func (c Caller) Within(kind *schema.Kind) store.Cond {
	if !c.Limited() || shares[kind].personal && c.inPerson() || kind == resources.Customers && c.CustomerID != "" {
		return nil
	}
	return markets(c.Markets).reach(kind)
}

// Changes selects, of the records that the caller reaches, those that no other market shares. It is nil if that is all of them.
func (c Caller) Changes(kind *schema.Kind) store.Cond {
	if !c.Limited() || shares[kind].alone == nil || shares[kind].personal && c.inPerson() {
		return nil
	}
	return shares[kind].alone(markets(c.Markets))
}

// ChangesOf is Changes for one record, as who shares a membership depends on its group.
func (c Caller) ChangesOf(record schema.Record) store.Cond {
	if m, ok := record.(*resources.Membership); ok && c.Limited() {
		return markets(c.Markets).unsharedMemberships(m.Group)
	}
	return c.Changes(record.Kind())
}

// AddsTo is Changes for the record that a relationship points at, where a record with that relationship changes what it points at.
func (c Caller) AddsTo(r *schema.Relationship, target *schema.Kind) store.Cond {
	if !c.Limited() || shares[r.Owner].partOf != r.Name {
		return nil
	}
	return c.Changes(target)
}

// Conceals reports whether the caller's limit keeps a field from them: a secret of something that they may only read.
func (c Caller) Conceals(kind *schema.Kind, f *schema.Field) bool {
	if !c.Limited() || c.Role != schema.Admin || shares[kind].ops != schema.Browse {
		return false
	}
	return f.Shown && (!f.Readers.Has(schema.Reader) || f.MaskedFor(schema.Reader))
}

// Conceal takes those secrets out of records that have been read for the caller.
func (c Caller) Conceal(records []schema.Record) []schema.Record {
	if !c.Limited() {
		return records
	}
	for _, record := range records {
		for _, f := range record.Kind().Fields {
			if !c.Conceals(record.Kind(), f) {
				continue
			}
			var shown any
			if f.Readers.Has(schema.Reader) {
				shown = f.ShownTo(schema.Reader, record)
			}
			_ = f.Set(record, shown) // It is null, or of the field's own type.
		}
	}
	return records
}
