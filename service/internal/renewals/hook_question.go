package renewals

import (
	"slices"
	"strconv"
	"strings"

	"rondo/gateways/hook"
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/auth"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/hooks"
)

// question is the cycles of one order, as a hook is asked about them.
type question struct {
	cycles []*cycle
	// drafts has the digest of each, and digest is that of them all, in whichever order.
	drafts map[*cycle]string
	digest string
}

func newQuestion(c *change.Change, cycles []*cycle) question {
	q := question{cycles: cycles, drafts: make(map[*cycle]string, len(cycles))}
	var all []string
	for _, cy := range cycles {
		q.drafts[cy] = digestOf(c, cy)
		all = append(all, q.drafts[cy])
	}
	slices.Sort(all)
	q.digest = auth.Digest(all...)
	return q
}

func byAge(a, b *cycle) int { return strings.Compare(a.s.ID, b.s.ID) }

// digestOf changes with any edit that an answer could depend on, so that none is lost to an answer from before it.
// Usage is left out, as it may grow faster than a hook answers.
func digestOf(c *change.Change, cy *cycle) string {
	s, number := cy.s, func(n int64) string { return strconv.FormatInt(n, 10) }
	parts := []string{s.ID, number(cy.run.ScheduledAt.UnixMilli()), s.Frequency, s.ShippingMethodID, string(s.Metadata)}
	for _, item := range cy.items {
		parts = append(parts, item.ID, item.SKUCode, item.PlanID, number(item.Quantity), number(item.Unit), number(item.Total), string(item.Metadata))
	}
	if address := customers.DeliveryAddress(c, s.Destination); address != nil {
		parts = append(parts, address.Lines()...)
	}
	return auth.Digest(parts...)
}

// put drafts the order as it would be without the hook. What would keep that from being filled is no matter yet, as the answer may mend it.
func (q question) put(c *change.Change, model *resources.SubscriptionModel, early bool) hooks.Question {
	d, _ := priceLines(c, q.cycles, (*cycle).lines) // Lines for users follow from the answer.
	first, parts := q.cycles[0], []string{c.Shop.OrganizationID, q.digest}
	if early {
		parts = append(parts, schema.FormatTime(c.Now)) // A refusal today says nothing of the run's own date.
	}
	key := schema.DeriveID(slices.MinFunc(q.cycles, byAge).s.ID, 0, parts...)

	var lines, subscriptions []hook.Resource
	for _, line := range d.Lines {
		lines = append(lines, hook.Resource{ID: line.Entry.ItemID, Record: line})
	}
	for _, cy := range q.cycles {
		subscriptions = append(subscriptions, hook.Resource{ID: cy.s.ID, Record: &cy.before.s, Installment: cy.s.Installment(), ScheduledAt: cy.run.ScheduledAt})
	}
	order := hook.Resource{
		ID: key, Record: d.Order, Installment: first.s.Installment(), ScheduledAt: first.run.ScheduledAt,
		Lists: []hook.List{{Name: "line_items", To: lines}, {Name: "order_subscriptions", To: subscriptions}},
	}
	body := hook.Draft(order, slices.Concat(lines, hooks.Buyer(c, first.s), subscriptions))
	return hooks.Question{Message: hooks.Message(c, model, model.BeforeRunURL, "subscription_models.before_run", key, body), AtOnce: model.HooksAtOnce, Draft: d.Order, Lines: d.Lines}
}
