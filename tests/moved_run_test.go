package tests

import "testing"

func TestARunOnAnotherDateKeepsToItsPeriod(t *testing.T) {
	tell(t,
		tale{"two runs a month share the month's free usage", func(_ *testing.T, c *subscriber) {
			c.service("SCANS", fields{"unit_amount_cents": 2, "metered": true, "free_quantity": 300})
			sub, scans := c.buy("SCANS", 1)
			for _, date := range words("2027-06-15 2027-07-02 2027-07-15 2027-08-01") {
				c.uses(scans, 300)
				c.me.Update(sub, fields{"next_run_at": date})
				c.until(date)
			}
			// The runs fall in June, and then three times in July, whose last instant is that of 1 August.
			c.wantCharged("600 600")
		}},
		tale{"one move gives each later run its own", func(_ *testing.T, c *subscriber) {
			c.service("SCANS", fields{"unit_amount_cents": 2, "metered": true, "free_quantity": 300})
			sub, scans := c.buy("SCANS", 1)
			c.me.Update(sub, fields{"next_run_at": "2027-06-15"})
			for _, date := range words("2027-06-15 2027-07-15 2027-08-15 2027-09-15") {
				c.uses(scans, 400)
				c.until(date)
			}
			c.wantCharged("200 200 200 200")
		}},
		tale{"a calendar-year run that meets a closed day buys a whole year", func(_ *testing.T, c *subscriber) {
			c.terms(fields{"blackout_dates": words("2027-12-24")})
			c.service("GUILD", fields{"unit_amount_cents": 9000, "frequency": newYear, "membership_group": "guild"})
			sub, _ := c.checkOut(c.basket(item("GUILD", 1, 9000, newYear)))
			c.me.Update(sub, fields{"next_run_at": "2027-12-24"})
			c.until("2027-12-26")
			c.wantMemberOf("guild:2028-12-31")
		}},
		tale{"the run that is owed after a pause leaves the chosen date alone", func(t *testing.T, c *subscriber) {
			c.service("DESK", fields{"unit_amount_cents": 900})
			sub, _ := c.buy("DESK", 1)
			c.cardFails()
			c.until("2027-07-01")
			c.me.Update(sub, fields{"_deactivate": true})
			c.me.Update(sub, fields{"next_run_at": "2027-07-20"})
			c.cardWorks()
			has(t, c.me.Update(sub, fields{"_activate": true}), "next_run_at=2027-07-20T00:00:00.000Z paid_through_at=2027-08-01T00:00:00.000Z")
		}},
		tale{"usage that is owed is not put off by way of an earlier date", func(t *testing.T, c *subscriber) {
			c.service("SCANS", fields{"unit_amount_cents": 2, "metered": true})
			sub, scans := c.buy("SCANS", 1)
			c.me.Update(sub, fields{"next_run_at": "2027-07-01T09:00:00Z"})
			c.uses(scans, 700)
			c.cardFails()
			c.until("2027-07-01T09:00:00Z")
			c.me.Update(sub, fields{"_deactivate": true})
			c.cardWorks()
			c.until("2027-08-01T01:00:00Z")
			c.me.Update(sub, fields{"_activate": true})
			c.me.Update(sub, fields{"next_run_at": "2027-08-01T08:00:00Z"})
			refused(t, c.me.patch(sub, fields{"next_run_at": "2030-01-01"}), 422, "cannot be put off")
			c.until("2027-08-02")
			c.wantCharged("1400")
		}},
	)
}

func TestANewScheduleCanHaveTheDateOfARunThatCameEarly(t *testing.T) {
	onBothStores(t, "2027-02-01", func(_ *testing.T, s *shop) {
		s.service("DESK", fields{})
		weekly := s.plan("DESK", fields{"frequency": "weekly"})
		sub := s.subscribe(planned("DESK", 1))
		s.Update(sub, fields{"_run_now": true})
		s.Update(s.itemOf(sub), fields{"subscription_plan": weekly, "_prorate": true})
		s.advanceTo("2027-03-02")
		s.wantOrdersOn(sub, "2027-02-01", "2027-02-08", "2027-02-15", "2027-02-22", "2027-03-01")
		s.verified()
	})
}
