package analytics

import (
	"testing"
	"time"

	"rondo/resources"
)

// offered is a subscriber who has paid from 10 January to 10 February, and was made an offer on 20 January. Its 90th day is 20 April.
func offered(reason string, typ resources.OfferType, taken bool) *story {
	s, o := newStory(), &resources.CancellationOffer{Reason: reason, OfferTerms: resources.OfferTerms{Offer: typ}}
	o.ID, o.CreatedAt = "offer", on("01-20")
	if taken {
		o.AcceptedAt = o.CreatedAt
	}
	s.pay("01-10", "02-10", 1500)
	s.Offers = append(s.Offers, o)
	return s
}

func TestWhoIsStillSubscribed90DaysAfterAnOffer(t *testing.T) {
	for name, c := range map[string]struct {
		then func(*story)
		now  string
		want Fate
	}{
		"a minute too soon":        {func(s *story) { s.cancel("01-21", resources.Requested) }, "04-20 08:59", TooSoon},
		"paused":                   {func(*story) {}, "04-20", Stayed},
		"paying":                   {func(s *story) { s.pay("04-10", "05-10", 1500) }, "04-20", Stayed},
		"cancelled on the day":     {func(s *story) { s.cancel("04-20", resources.Requested) }, "06-01", Left},
		"cancelled the day after":  {func(s *story) { s.cancel("04-21", resources.Requested) }, "06-01", Stayed},
		"in its retries":           {func(s *story) { s.decline("04-10", "05-10", 1500) }, "04-25", Stayed},
		"unpaid for over 30 days":  {func(s *story) { s.decline("03-10", "04-10", 1500) }, "04-25", Left},
		"set to end by its choice": {func(s *story) { s.Subscription.NoticeGivenAt = on("04-01") }, "04-25", Left},
		"cancelled with paid time left": {func(s *story) {
			s.pay("04-10", "05-10", 1500)
			s.cancel("04-15", resources.Requested)
		}, "04-25", Left},
	} {
		s := offered("Too expensive", resources.DiscountOffer, true)
		c.then(s)
		equal(t, name, s.ledger().Fates(on(c.now))["offer"], c.want)
	}
}

func TestOffersAreCountedByReasonInTheMonthOfTheirMaking(t *testing.T) {
	discount := func(taken bool) *story { return offered("Too expensive", resources.DiscountOffer, taken) }
	ada, bob, cyd, late := discount(true), discount(true), discount(false), discount(true)
	bob.cancel("04-15", resources.Requested)
	cyd.cancel("01-20", resources.Requested)
	late.Offers[0].CreatedAt = on("04-02")
	report := NewReport(on("05-01"), time.UTC)
	for _, s := range []*story{ada, bob, cyd, late, offered("Away", resources.PauseOffer, true)} {
		report.Add(s.ledger())
	}
	dollars := report.Currencies()[0]
	equal(t, "since January", dollars.Offers(5), []Offers{
		{"Too expensive", resources.DiscountOffer, Answers{TooSoon: 1, Stayed: 1, Left: 1}, Answers{Left: 1}},
		{"Away", resources.PauseOffer, Answers{Stayed: 1}, Answers{}},
	})
	equal(t, "since February", dollars.Offers(4), []Offers{{"Too expensive", resources.DiscountOffer, Answers{TooSoon: 1}, Answers{}}})
}
