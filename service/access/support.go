package access

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
)

const edits = schema.Create | schema.Update

// supportWrites is all that support staff may write: what concerns one customer, and nothing of how the shop is set up.
var supportWrites = map[*schema.Kind]schema.Op{
	resources.Customers: edits, resources.Addresses: edits | schema.Delete, resources.CustomerPaymentSources: schema.Delete, resources.PortalLinks: schema.Create,
	resources.Subscriptions: edits, resources.SubscriptionItems: edits | schema.Delete, resources.UsageRecords: schema.Create, resources.Memberships: schema.Update,
	resources.Orders: edits, resources.LineItems: edits | schema.Delete, resources.WireTransfers: schema.Create, resources.PaymentSessions: schema.Create,
	resources.Disputes: edits, resources.PaymentAttempts: schema.Update,
	resources.Attachments: edits | schema.Delete, resources.Files: edits | schema.Delete, resources.Emails: schema.Update, resources.BulkOperations: schema.Create,
}

func (c Caller) supportMay(op schema.Op, kind *schema.Kind) error {
	if c.Support && !(schema.Browse | supportWrites[kind]).Has(op) {
		return problem.New(problem.Unauthorized, "only an owner may %s %s", op, kind.Type)
	}
	return nil
}

// Owns reports whether the caller may do anything: an owner, or an admin integration, with no limit.
func (c Caller) Owns() bool { return c.OwnsMarkets() && !c.Limited() }

// OwnsMarkets reports whether the caller is an owner of all that they reach, which may be only some markets.
func (c Caller) OwnsMarkets() bool { return c.Role == schema.Admin && !c.Support }

// MustOwn says why the caller may not do something that is for owners of the whole shop alone.
func (c Caller) MustOwn(what string) error {
	return cmp.Or(c.MustOwnMarkets(what), c.MustBeUnlimited(what))
}

// MustOwnMarkets is MustOwn for something that stays within the caller's markets.
func (c Caller) MustOwnMarkets(what string) error {
	if !c.OwnsMarkets() {
		return problem.New(problem.Unauthorized, "only an owner may %s", what)
	}
	return nil
}

// Looking returns the caller as they may see how the shop is set up: support staff do so without its secrets.
func (c Caller) Looking() Caller {
	if c.Support {
		c.Role = schema.Reader
	}
	return c
}

// MustWork says why the caller may not do something that is for owners and support staff.
func (c Caller) MustWork(what string) error {
	if c.Role != schema.Admin {
		return problem.New(problem.Unauthorized, "%s may not %s", c.Role, what)
	}
	return nil
}
