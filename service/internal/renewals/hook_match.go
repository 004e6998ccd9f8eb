package renewals

import (
	"cmp"
	"fmt"
	"slices"

	"rondo/resources"
	"rondo/service/internal/hooks"
)

// matched is a line of a hook's answer, with the subscription that it is for.
type matched struct {
	wanted resources.HookLine
	owner  *resources.Subscription
	// sent is the draft's line that it stands for, or nil if it is added. swapped is true if it has other goods than that.
	sent    *resources.LineItem
	swapped bool
}

// match finds what each line of an answer stands for: the draft's line with its SKU, else the one with its id. Where a
// subscription keeps none of its own, the lines that it is given take their places, so that the order is still its installment.
func match(q question, reply *hooks.Reply) ([]matched, error) {
	matches, left := make([]matched, len(reply.HookAnswer.Lines)), slices.Clone(reply.Question.Lines)
	take := func(m *matched, swapped bool, fits func(*resources.LineItem) bool) {
		if at := slices.IndexFunc(left, fits); m.sent == nil && at >= 0 {
			m.sent, m.swapped, m.owner = left[at], swapped, q.subscription(left[at].SubscriptionID)
			left = slices.Delete(left, at, at+1)
		}
	}
	for i, wanted := range reply.HookAnswer.Lines {
		matches[i].wanted = wanted
		take(&matches[i], false, func(l *resources.LineItem) bool { return wanted.Means(l.Entry.ItemID, l.SubscriptionID, &l.Goods) })
	}
	kept, usual := map[*resources.Subscription]bool{}, ""
	for i := range matches {
		m := &matches[i]
		take(m, true, func(l *resources.LineItem) bool { return l.Entry.ItemID == m.wanted.ID })
		if m.sent != nil {
			kept[m.owner], usual = true, cmp.Or(usual, m.owner.ID)
		}
	}
	for i := range matches {
		m := &matches[i]
		m.owner = cmp.Or(m.owner, q.subscription(cmp.Or(m.wanted.SubscriptionID, usual, reply.Draft.SubscriptionID)))
		if m.owner == nil {
			return nil, fmt.Errorf("data.line_items[%d] names a subscription that is not in the order", i)
		}
		take(m, true, func(l *resources.LineItem) bool {
			return l.SubscriptionID == m.owner.ID && l.MeterID == "" && !kept[m.owner]
		})
	}
	return matches, nil
}

func (q question) subscription(id string) *resources.Subscription {
	if i := slices.IndexFunc(q.cycles, func(cy *cycle) bool { return cy.s.ID == id }); i >= 0 {
		return q.cycles[i].s
	}
	return nil
}
