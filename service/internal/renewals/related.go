package renewals

import (
	"slices"
	"strings"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// neighbours returns some of the subscriptions next to one.
type neighbours func(*resources.Subscription) []*resources.Subscription

// affecting returns the live subscriptions that can change one's future, with itself:
// those above it, and any that it may share an order with. They are in the order of their ids.
func affecting(c *change.Change, s *resources.Subscription) []*resources.Subscription {
	return reachable(s, parentOf(c), sharersOf(c))
}

// connected is affecting with those whose future they can change too.
func connected(c *change.Change, s *resources.Subscription) []*resources.Subscription {
	return reachable(s, parentOf(c), sharersOf(c), childrenOf(c))
}

func reachable(start *resources.Subscription, ways ...neighbours) []*resources.Subscription {
	found, seen := []*resources.Subscription{start}, map[string]bool{start.ID: true}
	for i := 0; i < len(found); i++ {
		for _, way := range ways {
			for _, other := range way(found[i]) {
				if other.Status != resources.Cancelled && !seen[other.ID] {
					seen[other.ID] = true
					found = append(found, other)
				}
			}
		}
	}
	slices.SortFunc(found, func(a, b *resources.Subscription) int { return strings.Compare(a.ID, b.ID) })
	return found
}

func parentOf(c *change.Change) neighbours {
	return func(s *resources.Subscription) []*resources.Subscription {
		return unit.All[*resources.Subscription](c, "id", s.ParentID)
	}
}

func childrenOf(c *change.Change) neighbours {
	return func(s *resources.Subscription) []*resources.Subscription {
		return unit.All[*resources.Subscription](c, "parent_subscription_id", s.ID)
	}
}

// sharersOf lists each customer's subscriptions only once.
func sharersOf(c *change.Change) neighbours {
	listed := map[string]bool{}
	return func(s *resources.Subscription) []*resources.Subscription {
		if listed[s.CustomerID] || !catalogue.ModelOf(c, s).GroupSameDay {
			return nil
		}
		listed[s.CustomerID] = true
		return unit.All[*resources.Subscription](c, "customer_id", s.CustomerID)
	}
}
