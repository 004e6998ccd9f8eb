package messages

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestASharedOrderIsAnnouncedOnce(t *testing.T) {
	for _, row := range []struct {
		// first is the status of the first subscription's notice, and listed whom else it told of.
		story, first, listed, name string
		shared, skipped            bool
	}{
		{"the first's notice has told of the second", "delivered", "second", "renewal_coming", true, true},
		{"it went before the second joined", "delivered", "third", "renewal_coming", true, false},
		{"it was skipped", "skipped", "second", "renewal_coming", true, false},
		{"it has yet to be written", "pending", "", "renewal_coming", true, false},
		{"they share no order now", "delivered", "second", "renewal_coming", false, false},
		{"the end of a trial is always told", "delivered", "second", "trial_ending", true, false},
		{"so are the second's other emails", "delivered", "second", "cancelled", true, false},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Model.GroupSameDay = row.shared
			first, _ := shop.Subscribe("first")
			shop.Subscribe("second")
			ct.Add(shop, "notice", &resources.Email{
				Letter: "renewal_coming", Status: row.first, SubscriptionID: "first", RunAt: first.NextRunAt, Occasion: &resources.Occasion{Sharers: []string{row.listed}},
			})
			ct.Want(t, "skipped", needlessNotice(shop.Begin(), &resources.Email{Letter: row.name, SubscriptionID: "second"}) != "", row.skipped)
		})
	}
}
