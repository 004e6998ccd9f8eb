package resources

import (
	"testing"
	"time"
)

func TestBeginPaidCountsThePeriodsThatWerePaidElsewhere(t *testing.T) {
	date := func(text string) time.Time {
		parsed, err := time.Parse(time.RFC3339, text+":00:00Z")
		if err != nil {
			t.Fatal(err)
		}
		return parsed
	}
	for _, c := range []struct {
		frequency, start, until string
		orders, days            int64
		anchor                  string
	}{
		{"monthly", "2027-01-31T09", "2027-02-28T09", 1, 28, "2027-01-31T09"},
		{"monthly", "2026-11-15T09", "2027-02-15T09", 3, 31, "2026-11-15T09"},
		{"monthly", "2027-01-15T00", "2027-02-15T09", 1, 31, "2027-02-15T09"},
		{"monthly", "2027-01-01T09", "2027-03-15T09", 3, 28, "2027-03-15T09"},
		{"yearly", "2027-02-01T09", "2027-02-02T09", 1, 365, "2027-02-02T09"},
		{"0 9 1,15 * *", "2027-01-01T09", "2027-02-15T09", 3, 14, "2027-01-01T09"},
	} {
		s := &Subscription{Status: Draft, Frequency: c.frequency, StartsAt: date(c.start)}
		err := s.BeginPaid(&SubscriptionModel{}, date(c.until), date("2027-02-01T09"))
		if err != nil || s.Carried != c.orders || s.Period != c.days*24*60*60 || !s.Anchor.Equal(date(c.anchor)) || !s.NextRunAt.Equal(date(c.until)) {
			t.Errorf("%+v: %d orders, %d seconds, from %s, next at %s: %v", c, s.Carried, s.Period, s.Anchor, s.NextRunAt, err)
		}
	}
}

func TestPassOrdersMovesAnItemPastItsIntroductoryPlan(t *testing.T) {
	regular := &PlanTerms{PlanID: "regular", Frequency: "monthly", Length: 6}
	for orders, want := range map[int64]struct {
		plan string
		left int64
	}{1: {"intro", 1}, 2: {"regular", 6}, 5: {"regular", 3}} {
		item := &SubscriptionItem{Goods: Goods{FirstOrder: true}}
		item.Take(&PlanTerms{PlanID: "intro", Frequency: "monthly", Length: 2, Next: regular})
		item.StartPlan(PlanTerms{})
		if err := item.PassOrders(orders); err != nil || item.FirstOrder || item.PlanID != want.plan || *item.RunsRemaining != want.left {
			t.Errorf("after %d orders it is on %s with %d left: %v", orders, item.PlanID, *item.RunsRemaining, err)
		}
	}
}
