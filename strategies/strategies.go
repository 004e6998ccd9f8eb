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
// out, an add-on goes with its line, and the groups come in the order of their first lines.
func Apply(strategy resources.Strategy, lines []*resources.LineItem) ([]Group, error) {
	recurring := slices.DeleteFunc(slices.Clone(lines), func(l *resources.LineItem) bool { return l.Frequency == "" || l.BesideID != "" })
	var groups []Group
	switch strategy {
	case resources.ByFrequency:
		groups = byFrequency(recurring)
	case resources.ByLineItems:
		groups = byLineItems(recurring)
	default:
		return nil, fmt.Errorf("unknown strategy %q", strategy)
	}
	for g := range groups {
		// The list grows on the way, as an add-on can have add-ons.
		for i := 0; i < len(groups[g].Items); i++ {
			for _, line := range lines {
				if line.BesideID == groups[g].Items[i].SourceLineItemID {
					groups[g].Items = append(groups[g].Items, line.Recurring())
				}
			}
		}
	}
	return groups, nil
}

// byFrequency makes one group for each distinct frequency, apart from plans that cannot share a schedule.
func byFrequency(lines []*resources.LineItem) []Group {
	var groups []Group
	for _, line := range lines {
		i := slices.IndexFunc(groups, func(g Group) bool {
			first, plan := g.Items[0].Plan(), line.Plan()
			return g.Frequency == line.Frequency && g.Items[0].Trial() == line.Trial() && !first.StandsAlone() && !plan.StandsAlone()
		})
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
