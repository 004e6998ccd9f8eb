package memberships

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestAMembershipUntil1MayLapsesUnlessItsRenewalIsUnderWay(t *testing.T) {
	type subscription = resources.Subscription
	for _, row := range []struct {
		story, now string
		arrange    func(*ct.Shop, *subscription)
		want       string
	}{
		{"a cancelled subscription's has a minute left", "2027-05-01 08:59", func(_ *ct.Shop, s *subscription) { s.Status = resources.Cancelled }, "active"},
		{"its time is up", "2027-05-01 09:00", func(_ *ct.Shop, s *subscription) { s.Status = resources.Cancelled }, "lapsed"},
		{"the renewal is due", "2027-05-01 09:00", func(*ct.Shop, *subscription) {}, "active"},
		{"it is due, but nobody has started it", "2027-05-01 09:00", func(shop *ct.Shop, _ *subscription) { shop.Model.AutomaticRuns = false }, "lapsed"},
		{"it is being charged", "2027-05-01 09:00", func(_ *ct.Shop, s *subscription) { s.UnpaidOrderID = "renewal" }, "active"},
		{"it has been declined", "2027-05-01 09:00", func(_ *ct.Shop, s *subscription) { s.UnpaidOrderID, s.PastDue = "renewal", true }, "lapsed"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Now = ct.At(row.now)
			s, item := shop.Subscribe("sub")
			item.Terms = &resources.PlanTerms{Group: "gold"}
			row.arrange(shop, s)
			m := addMembership(shop, "gold", "active", "2027-05-01 09:00")
			c := shop.Begin()
			ct.Must(t, LapseDue(c, []string{"gold"}))
			ct.Want(t, "status", ct.In(c, m).Status, row.want)
		})
	}
}

func TestAMembershipDoesNotWaitForTheRenewalOfAnotherPlan(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Now = ct.At("2027-05-01 09:00")
	shop.Subscribe("sub")
	m := addMembership(shop, "gold", "active", "2027-05-01 09:00")
	c := shop.Begin()
	ct.Must(t, LapseDue(c, []string{"gold"}))
	ct.Want(t, "status", ct.In(c, m).Status, "lapsed")
}

func TestADeclineEndsOnlyAMembershipWhoseTimeIsUp(t *testing.T) {
	shop := ct.NewShop(t)
	waited := addMembership(shop, "gold", "active", "2027-04-21 09:00")
	prepaid := addMembership(shop, "silver", "active", "2027-05-01 09:00")
	c := shop.Begin()
	LapseUnpaid(c, "sub")
	ct.Want(t, "the one that waited", ct.In(c, waited).Status, "lapsed")
	ct.Want(t, "the one that is paid for", ct.In(c, prepaid).Status, "active")
}
