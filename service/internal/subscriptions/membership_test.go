package subscriptions

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestCancellingAMembershipStopsItsPaymentsButNotItself(t *testing.T) {
	for _, row := range []struct{ story, action, state, refusal string }{
		{"Ada may cancel", "cancel", "cancelled requested", ""},
		{"she may not", "skip", "active", "_cancel - the shop's customer_actions do not include cancel"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Model.CustomerActions = []string{row.action}
			s, _ := shop.Subscribe("sub")
			m := ct.Add(shop, "gold", &resources.Membership{Status: "active", ExpiresAt: ct.At("2027-05-01 09:00"), SubscriptionID: "sub"})
			c := shop.BeginAs(ct.Ada)
			m = ct.In(c, m)
			m.AskCancel = true
			ct.WantRefusal(t, SaveMembership(c, m), row.refusal)
			ct.Want(t, "subscription", state(ct.In(c, s)), row.state)
			ct.Want(t, "membership", m.Status, "active")
		})
	}
}
