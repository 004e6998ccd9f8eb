package memberships

import (
	"testing"

	"rondo/resources"
	"rondo/resources/holding"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/unit"
)

func TestMain(m *testing.M) { ct.Main(m) }

var april = holding.Span{From: ct.At("2027-04-01 09:00"), To: ct.At("2027-05-01 09:00")}

// addMembership gives Ada a place in a group, through the subscription "sub".
func addMembership(shop *ct.Shop, group, status, expires string) *resources.Membership {
	return ct.Add(shop, group, &resources.Membership{Group: group, Status: status, ExpiresAt: ct.At(expires), CustomerID: "ada", SubscriptionID: "sub"})
}

func TestWhatAPaymentUntil1MayGrants(t *testing.T) {
	has := func(group, status, expires string) func(*ct.Shop) {
		return func(shop *ct.Shop) { addMembership(shop, group, status, expires) }
	}
	gold, forLife := resources.PlanTerms{Group: "gold"}, resources.PlanTerms{Group: "gold", Perpetual: true}
	created, extended := []string{"memberships.create"}, []string{"memberships.extend"}
	for _, row := range []struct {
		story   string
		arrange func(*ct.Shop)
		plan    resources.PlanTerms
		expires string
		events  []string
	}{
		{"a first membership", func(*ct.Shop) {}, gold, "2027-05-01 09:00", created},
		{"one for each group", has("silver", "active", "2027-04-25"), gold, "2027-05-01 09:00", created},
		{"a shorter one grows", has("gold", "active", "2027-04-25"), gold, "2027-05-01 09:00", extended},
		{"a lapsed one is active again", has("gold", "lapsed", "2027-03-01"), gold, "2027-05-01 09:00", extended},
		{"a longer one stays", has("gold", "active", "2027-12-31"), gold, "2027-12-31", nil},
		{"a perpetual plan never ends", func(*ct.Shop) {}, forLife, "", created},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, _ := shop.Subscribe("sub")
			row.arrange(shop)
			c := shop.Begin()
			Grant(c, s, row.plan, april)
			ct.WantEvents(t, c, row.events...)
			m := unit.First[*resources.Membership](c, "group", "gold")
			ct.Want(t, "status", m.Status, "active")
			ct.Want(t, "expires", m.ExpiresAt, ct.At(row.expires))
		})
	}
}

func TestWhatGrantsNoMembership(t *testing.T) {
	for _, row := range []struct{ story, group, now string }{
		{"a plan without a group", "", "2027-04-21 09:00"},
		{"a period that is over", "gold", "2027-05-01 09:00"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Now = ct.At(row.now)
			s, _ := shop.Subscribe("sub")
			c := shop.Begin()
			Grant(c, s, resources.PlanTerms{Group: row.group}, april)
			ct.Want(t, "memberships", len(unit.Every[*resources.Membership](c)), 0)
		})
	}
}

func TestAMembershipThatIsPaidAheadBeginsWithItsTime(t *testing.T) {
	shop := ct.NewShop(t)
	s, _ := shop.Subscribe("sub")
	c := shop.Begin()
	Grant(c, s, resources.PlanTerms{Group: "gold"}, april.StartingAt(april.To))
	ct.Want(t, "memberships", len(unit.Every[*resources.Membership](c)), 0)
	ct.Want(t, "begins", s.GrantAt, april.To)
}

func TestARefundEndsOnlyWhatItPaidFor(t *testing.T) {
	shop := ct.NewShop(t)
	s, item := shop.Subscribe("sub")
	plan := shop.Plan("plan", shop.Coffee, 1500)
	plan.Group = "gold"
	shop.PutOn(&item.Goods, plan)
	shop.Paid(s, item).PaymentStatus = resources.Refunded
	gold := addMembership(shop, "gold", "active", "2027-05-01 09:00")
	silver := addMembership(shop, "silver", "active", "2027-06-01")
	silver.Set = &resources.SetExpiry{Until: silver.ExpiresAt}
	c := shop.Begin()
	Recount(c, ct.In(c, s))
	ct.Want(t, "gold", ct.In(c, gold).Status, "lapsed")
	ct.Want(t, "silver, which the merchant gave", ct.In(c, silver).Status, "active")
}

func TestTheMerchantSetsWhenAMembershipExpires(t *testing.T) {
	for _, row := range []struct{ story, was, expires, want string }{
		{"a past date ends it", "active", "2027-04-20", "lapsed"},
		{"a later one revives it", "lapsed", "2027-06-01", "active"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			m := addMembership(shop, "gold", row.was, row.expires)
			FollowExpiry(shop.Begin(), m)
			ct.Want(t, "status", m.Status, row.want)
		})
	}
}
