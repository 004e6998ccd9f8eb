// Package strategies splits the line items of an order into subscriptions.
package strategies

import (
	"fmt"
	"slices"

	"rondo/resources"
)

// Group is the frequency and the items of one subscription to be.
type Group struct {
	Frequency string
	Items     []*resources.SubscriptionItem
}

// Apply splits lines by the named strategy. Lines without a frequency are left
// out, and the groups come in the order of their first lines.
func Apply(strategy resources.Strategy, lines []*resources.LineItem) ([]Group, error) {
	recurring := slices.DeleteFunc(slices.Clone(lines), func(l *resources.LineItem) bool { return l.Frequency == "" })
	switch strategy {
	case resources.ByFrequency:
		return byFrequency(recurring), nil
	case resources.ByLineItems:
		return byLineItems(recurring), nil
	default:
		return nil, fmt.Errorf("unknown strategy %q", strategy)
	}
}

// byFrequency makes one group for each distinct frequency.
func byFrequency(lines []*resources.LineItem) []Group {
	var groups []Group
	for _, line := range lines {
		i := slices.IndexFunc(groups, func(g Group) bool { return g.Frequency == line.Frequency })
		if i < 0 {
			i, groups = len(groups), append(groups, Group{Frequency: line.Frequency})
		}
		groups[i].Items = append(groups[i].Items, line.Recurring())
	}
	return groups
}

// byLineItems makes one group for each line.
func byLineItems(lines []*resources.LineItem) []Group {
	var groups []Group
	for _, line := range lines {
		groups = append(groups, Group{Frequency: line.Frequency, Items: []*resources.SubscriptionItem{line.Recurring()}})
	}
	return groups
}
