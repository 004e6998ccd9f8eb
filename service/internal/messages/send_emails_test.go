package messages

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestASharedOrderIsAnnouncedOnlyByItsFirstSubscription(t *testing.T) {
	for _, row := range []struct {
		story, name, subscriptionID string
		shared, skipped             bool
	}{
		{"the first's notice goes out", "renewal_coming", "first", true, false},
		{"the second's does not", "renewal_coming", "second", true, true},
		{"it does if they share no order", "renewal_coming", "second", false, false},
		{"so do the second's other emails", "cancelled", "second", true, false},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Model.GroupSameDay = row.shared
			shop.Subscribe("first")
			shop.Subscribe("second")
			ct.Want(t, "skipped", needlessNotice(shop.Begin(), &resources.Email{Letter: row.name, SubscriptionID: row.subscriptionID}) != "", row.skipped)
		})
	}
}
