package audit

import (
	"slices"

	"rondo/resources"
	"rondo/service/unit"
)

// users checks that an order charges for its customer's users once at most for each plan, and takes no stock for them.
func (in *inspection) users(o *resources.Order) {
	charged := map[string]bool{}
	for _, line := range unit.All[*resources.LineItem](in, "order_id", o.ID) {
		if line.UsersOf != "" {
			in.require(!charged[line.UsersOf] && line.StockItemID == "", o, "charges twice for the users of %s, or holds stock for them", line.SKUCode)
			charged[line.UsersOf] = true
		}
	}
}

// usageQuestions checks that no time is to be asked about twice, and that workers will ask.
func (in *inspection) usageQuestions(s *resources.Subscription) {
	in.require((len(s.UsageQuestions) == 0) == s.UsageAskAt.IsZero(), s, "is not due for the workers just while it waits for a usage_url")
	for i, q := range s.UsageQuestions {
		overlaps := func(other resources.UsageQuestion) bool {
			return other.ItemID == q.ItemID && other.From.Before(q.To) && q.From.Before(other.To)
		}
		in.require(!slices.ContainsFunc(s.UsageQuestions[:i], overlaps), s, "would ask twice for the usage of one time")
	}
}
