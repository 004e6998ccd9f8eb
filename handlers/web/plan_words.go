package web

import (
	"fmt"
	"strings"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schedule"
)

// planExtras says what a plan has besides its price: "14-day trial, $5.00 setup fee, 6 orders".
func planExtras(p *resources.Plan) string {
	var parts []string
	note := func(has bool, text string) {
		if has {
			parts = append(parts, text)
		}
	}
	n, unit := schedule.Parts(p.Trial)
	note(n > 0, fmt.Sprintf("%d-%s trial", n, unit))
	note(n == 0 && p.Trial != "", "trial of "+p.Trial)
	note(p.Adjustment > 0, money.Format(p.Adjustment, p.CurrencyCode)+" setup fee")
	note(p.Adjustment < 0, money.Format(-p.Adjustment, p.CurrencyCode)+" off the first order")
	if p.Length != nil {
		note(true, counted(*p.Length, "installment"))
	}
	note(p.NextID != "", "then another plan")
	note(p.PerUser > 0, money.Format(p.PerUser, p.CurrencyCode)+" for each user")
	note(p.Metered, "billed by usage")
	note(len(p.AddOnIDs) > 0, counted(int64(len(p.AddOnIDs)), "add-on"))
	note(p.Group != "", "a membership")
	return capital(strings.Join(parts, ", "))
}
