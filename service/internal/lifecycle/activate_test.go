package lifecycle

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func TestWhatActivatingDoes(t *testing.T) {
	for _, row := range []struct {
		story      string
		status     resources.Status
		card, want string
		emails     []string
	}{
		{"a draft starts, and is welcomed", resources.Draft, "visa", "active", []string{"subscription_started"}},
		{"without a card it waits", resources.Draft, "", "pending", nil},
		{"a paused one is not welcomed again", resources.Inactive, "visa", "active", nil},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, _ := shop.Subscribe("sub")
			s.Status, s.WalletEntryID = row.status, row.card
			shop.Do(func(c *change.Change) { ct.Must(t, Activate(c, ct.In(c, s), c.Now)) })
			ct.Want(t, "state", state(ct.In(shop.Begin(), s)), row.want)
			ct.Want(t, "emails", shop.Emails(), row.emails)
		})
	}
}
