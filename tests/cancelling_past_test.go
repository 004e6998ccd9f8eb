package tests

import (
	"strings"
	"testing"
)

func TestThePastOfOffersStaysAsItWas(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.listReasons()
		s.service("DESK", fields{"unit_amount_cents": 3000})
		ada, record := s.customer("ada@example.com")
		var subs []*resource
		for i := range 4 {
			subs = append(subs, s.subscribe(planned("DESK", 1)))
			s.Update(s.offered(subs[i], "Too much"), accept)
		}
		stayed, left, undecided, deletedEarly := subs[0], subs[1], subs[2], subs[3]
		s.Update(left, fields{"_cancel": true})
		s.delete(deletedEarly)
		ada.Update(undecided, fields{"cancel_at": "2027-06-01"})
		s.advanceTo("2027-04-05")

		ada.Update(undecided, fields{"cancel_at": nil})
		s.delete(stayed)
		s.delete(left)
		s.Update(undecided, fields{"_cancel": true})
		s.awaitErasure(s.Update(record, erase))
		k := s.shopkeeper()
		for _, text := range []string{"Too much", "4 (100%)", "1 of 4 (25%)"} {
			mentions(t, k.reads("/analytics"), text)
		}
		equal(t, "those who stayed", strings.Count(k.reads("/analytics/offers"), "Still subscribed"), 1)
		s.verified()
	})
}
