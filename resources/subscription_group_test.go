package resources

import "testing"

func TestWhichSubscriptionsShareAnOrder(t *testing.T) {
	for _, c := range []struct {
		story  string
		change change
		want   bool
	}{
		{"due later that day", func(s *Subscription) { s.NextRunAt = at("2027-02-01 23:59") }, true},
		{"due then too, at another frequency", func(s *Subscription) { s.Frequency = "weekly" }, true},
		{"naming the model's zone as its own", func(s *Subscription) { s.TimeZone = "UTC" }, true},
		{"due the next day", func(s *Subscription) { s.NextRunAt = at("2027-02-02 00:00") }, false},
		{"another customer's", func(s *Subscription) { s.CustomerID = "grace" }, false},
		{"in another market", func(s *Subscription) { s.MarketID = "europe" }, false},
		{"under another model", func(s *Subscription) { s.ModelID = "wholesale" }, false},
		{"in another zone", func(s *Subscription) { s.TimeZone = "Europe/Rome" }, false},
		{"on another card", func(s *Subscription) { s.WalletEntryID = "amex" }, false},
		{"paid another way", func(s *Subscription) { s.PaymentMethodID = "wire" }, false},
		{"sent another way", func(s *Subscription) { s.ShippingMethodID = "express" }, false},
		{"with tax in its prices", func(s *Subscription) { s.TaxIncluded = true }, false},
		{"leaving its orders pending", func(s *Subscription) { s.PlaceTargetOrder = false }, false},
		{"paused", stopped(Paused), false},
		{"past due", pastDue(""), false},
		{"still being charged", beingCharged, false},
		{"ending before its run", cancelsAt("2027-02-01 09:00"), false},
		{"due, but it should have ended by now", cancelsAt("2027-02-01 09:02"), false},
	} {
		t.Run(c.story, func(t *testing.T) {
			other := dueInFebruary(c.change)
			wantEqual(t, "joins", other.Joins(dueInFebruary(), newModel(), at("2027-02-01 09:00"), at("2027-02-01 09:05")), c.want)
		})
	}
}

func TestASubscriptionDoesNotJoinItsOwnOrder(t *testing.T) {
	s := dueInFebruary()
	wantEqual(t, "joins", s.Joins(s, newModel(), at("2027-02-01 09:00"), at("2027-02-01 09:00")), false)
}

func TestASharedOrderGoesByTheLocalDay(t *testing.T) {
	for _, c := range []struct {
		story, nextRun string
		want           bool
	}{
		{"eleven at night in New York", "2027-02-02 04:00", true},
		{"midnight in New York", "2027-02-02 05:00", false},
	} {
		t.Run(c.story, func(t *testing.T) {
			m := newModel()
			m.TimeZone = "America/New_York"
			other := monthly("2027-01-01 09:00", c.nextRun)
			wantEqual(t, "joins", other.Joins(dueInFebruary(), m, at("2027-02-01 09:00"), at("2027-02-01 09:00")), c.want)
		})
	}
}

func TestARunIsBroughtForwardOnlyOnceADay(t *testing.T) {
	for _, c := range []struct {
		story, lastRun, nextRun string
		want                    bool
	}{
		{"it last ran yesterday", "2027-01-31 22:00", "2027-02-01 10:00", true},
		{"it has run today", "2027-02-01 08:00", "2027-02-01 10:00", false},
		{"it has run today, but is due anyway", "2027-02-01 08:00", "2027-02-01 09:00", true},
	} {
		t.Run(c.story, func(t *testing.T) {
			other := dueInFebruary()
			other.LastRunAt, other.NextRunAt = at(c.lastRun), at(c.nextRun)
			wantEqual(t, "joins", other.Joins(dueInFebruary(), newModel(), at("2027-02-01 09:00"), at("2027-02-01 09:00")), c.want)
		})
	}
}

func TestASharedOrderHasTheSumOfThePlatformFees(t *testing.T) {
	subscriptions := []*Subscription{{PlatformFee: new(int64(100))}, {}, {PlatformFee: new(int64(50))}}
	wantEqual(t, "fee", PlatformFeeOf(subscriptions), new(int64(150)))
	wantEqual(t, "the first subscription's own fee", *subscriptions[0].PlatformFee, 100)
}

func TestAnOrderHasNoPlatformFeeIfNoSubscriptionHas(t *testing.T) {
	wantEqual(t, "fee", PlatformFeeOf([]*Subscription{{}, {}}), nil)
}
