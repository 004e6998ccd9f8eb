package payments

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func TestACardInUseIsAnnouncedOnce30DaysBeforeItExpires(t *testing.T) {
	for _, row := range []struct {
		story, expires string
		status         resources.Status
		want           []string
	}{
		{"30 days are left", "2027-05-21 09:00", resources.Active, []string{"card_expiring"}},
		{"31 days are left", "2027-05-22 09:00", resources.Active, nil},
		{"its subscription is cancelled", "2027-05-21 09:00", resources.Cancelled, nil},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Visa.ExpiresAt = ct.At(row.expires)
			s, _ := shop.Subscribe("sub")
			s.Status = row.status
			for range 2 {
				shop.Do(func(c *change.Change) { ct.Must(t, WarnOfExpiry(c, []string{"visa"})) })
			}
			ct.Want(t, "emails", shop.Emails(), row.want)
		})
	}
}
