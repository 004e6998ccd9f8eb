package offers

import (
	"fmt"
	"strings"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// CheckReasons refuses a new list of reasons that names a product or a frequency which the shop does not have.
func CheckReasons(c *change.Change, model *resources.SubscriptionModel) error {
	if !c.Changed(model, "cancellation_reasons") {
		return nil
	}
	var problems problem.List
	for i, reason := range model.CancellationReasons {
		for _, code := range []string{reason.SKUCode, reason.Replaces} {
			if code != "" && (strings.ContainsRune(code, 0) || unit.First[*resources.SKU](c, "code", code) == nil) {
				problems.Add(resources.InvalidReason(i, fmt.Errorf("names the product %.60q, which is not in the catalogue", code)))
			}
		}
		if _, err := model.Offered(reason.Frequency); reason.Frequency != "" && err != nil {
			problems.Add(resources.InvalidReason(i, fmt.Errorf("names the frequency %.60q, which customers cannot choose", reason.Frequency)))
		}
	}
	return problems.Err()
}
