package renewals

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"rondo/resources"
	"rondo/service/internal/change"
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
// subscription keeps none of its own, the lines that it is given take their places, dearest for dearest, so that the order is still its installment.
func match(c *change.Change, q question, reply *hooks.Reply) ([]matched, error) {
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
	kept := map[*resources.Subscription]bool{}
	var added []*matched
	for i := range matches {
		m := &matches[i]
		take(m, true, func(l *resources.LineItem) bool { return l.Entry.ItemID == m.wanted.ID })
		if m.sent != nil {
			kept[m.owner] = true
		}
	}
	for i := range matches {
		m := &matches[i]
		if m.sent != nil {
			continue
		}
		m.owner = q.subscription(cmp.Or(m.wanted.SubscriptionID, reply.Draft.SubscriptionID))
		switch {
		case m.owner == nil:
			return nil, fmt.Errorf("data.line_items[%d] names a subscription that is not in the order", i)
		case m.wanted.SubscriptionID == "" && len(q.cycles) > 1 && len(kept) < len(q.cycles):
			return nil, fmt.Errorf("data.line_items[%d] needs an order_subscription_id, as it may be meant for a subscription that keeps no line", i)
		}
		added = append(added, m)
	}
	slices.SortStableFunc(added, func(a, b *matched) int { return b.worth(c).Cmp(a.worth(c)) })
	slices.SortStableFunc(left, func(a, b *resources.LineItem) int { return cmp.Compare(b.Total, a.Total) })
	for _, m := range added {
		take(m, true, func(l *resources.LineItem) bool {
			return l.SubscriptionID == m.owner.ID && l.MeterID == "" && !kept[m.owner]
		})
	}
	return matches, nil
}

// worth is an added line's total, which tells goods from a fee. A line that cannot be priced is refused later.
func (m matched) worth(c *change.Change) decimal.Decimal {
	line, err := ruleAddition(c, m.wanted, m.owner, false)
	if err != nil {
		return decimal.Zero
	}
	return decimal.NewFromInt(*line.Unit).Mul(decimal.NewFromInt(*line.Quantity))
}

func (q question) subscription(id string) *resources.Subscription {
	if i := slices.IndexFunc(q.cycles, func(cy *cycle) bool { return cy.s.ID == id }); i >= 0 {
		return q.cycles[i].s
	}
	return nil
}
