package access

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
)

// mayComeIn refuses a customer who is shut out a subscription, any part of one, and the cancelling of one through its membership.
func (c Caller) mayComeIn(op schema.Op, kind *schema.Kind) error {
	if c.ShutOut && (ofSubscription(kind) || kind == resources.Memberships && !schema.Browse.Has(op)) {
		return problem.New(problem.Unauthorized, "the shop has turned customer_api off, so a customer's token may not %s %s; use the portal", op, kind.Type)
	}
	return nil
}

func ofSubscription(kind *schema.Kind) bool {
	whole := kind.Relationship(kind.PartOf)
	return kind == resources.Subscriptions || kind == resources.CancellationOffers || whole != nil && ofSubscription(whole.Targets[0])
}
