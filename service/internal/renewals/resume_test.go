package renewals

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestResumingOn15MayPlacesTheOrderThatThePolicyOwes(t *testing.T) {
	for _, row := range []struct {
		story  string
		policy resources.ResumePolicy
		orders int
		next   string
	}{
		{"next_on_schedule owes none", resources.NextOnSchedule, 0, "2027-06-01 09:00"},
		{"keep owes one", resources.Keep, 1, "2027-06-01 09:00"},
		{"reset owes one, and counts from it", resources.Reset, 1, "2027-06-15 09:00"},
		{"extend gives back the 10 days that were left", resources.Extend, 0, "2027-05-25 09:00"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Model.ResumePolicy = row.policy
			s, _ := shop.Subscribe("sub")
			s.Status, s.PausedAt = resources.Inactive, ct.At("2027-04-21 09:00")
			c := beginOn(shop, "2027-05-15 09:00")
			s = ct.In(c, s)
			ct.Must(t, ActivateNow(c, s))
			ct.Want(t, "orders", records(c)["orders"], row.orders)
			ct.Want(t, "next run", s.NextRunAt, ct.At(row.next))
		})
	}
}
