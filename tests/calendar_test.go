package tests

import (
	"fmt"
	"strings"
	"testing"
)

var tea = item("TEA", 1, 700, "monthly")

// upcoming returns the times of a subscription's next runs, to the minute, or to the day at midnight.
func (u *user) upcoming(sub *resource, n int) []string {
	times := column(u.Get(fmt.Sprint(sub.Path(), "/upcoming_runs?page[size]=", n)).Data, "run_at")
	for i, at := range times {
		times[i] = strings.TrimSuffix(strings.TrimSuffix(at, ":00.000Z"), "T00:00")
	}
	return times
}

// startAt returns an active subscription to coffee whose first run is at a time.
func (s *shop) startAt(when, frequency string) *resource {
	order := s.Update(s.cart(coffee), fields{"_place": true})
	return s.Create("order_subscriptions", fields{
		"source_order": order, "activate_by_source_order": false, "frequency": frequency, "starts_at": when, "_activate": true,
	})
}

func TestTheDatesOfEachFrequency(t *testing.T) {
	onBothStores(t, "2020-12-01", func(t *testing.T, s *shop) {
		for _, c := range [][3]string{
			{"2021-01-01", "monthly", "2021-01-01 2021-02-01 2021-03-01 2021-04-01"},
			{"2021-01-01", "three-month", "2021-01-01 2021-04-01 2021-07-01 2021-10-01"},
			{"2021-01-01", "2 weeks", "2021-01-01 2021-01-15 2021-01-29 2021-02-12"},
			{"2021-01-01", "yearly", "2021-01-01 2022-01-01 2023-01-01 2024-01-01"},
			{"2021-01-31", "monthly", "2021-01-31 2021-02-28 2021-03-31 2021-04-30 2021-05-31"},
		} {
			equal(t, c[1], s.upcoming(s.startAt(c[0], c[1]), len(words(c[2]))), words(c[2]))
		}
		s.Update(s.Model, fields{"time_zone": "America/New_York"})
		equal(t, "cron", s.upcoming(s.startAt("2021-03-01T14:00:00Z", "0 9 1,15 * *"), 3), words("2021-03-01T14:00 2021-03-15T13:00 2021-04-01T13:00"))
		daily := s.startAt("2027-03-12T13:00:00Z", "daily")
		equal(t, "daily", s.upcoming(daily, 3), words("2027-03-12T13:00 2027-03-13T13:00 2027-03-14T12:00"))
		equal(t, "in its own zone", s.upcoming(s.Update(daily, fields{"time_zone": "Asia/Tokyo"}), 3), words("2027-03-12T13:00 2027-03-13T13:00 2027-03-14T13:00"))

		// A new zone must not find the run that is already scheduled a second time, some hours later.
		twice := s.Update(s.startAt("2021-03-01T14:00:00Z", "0 9 1,15 * *"), fields{"time_zone": "America/Los_Angeles"})
		equal(t, "after a change of zone", s.upcoming(twice, 2), words("2021-03-01T14:00 2021-03-15T16:00"))

		refused(t, s.patch(daily, fields{"time_zone": "Mars/Olympus"}), 422, "IANA")
		for want, calendar := range map[string]fields{
			"no open day":       {"run_months": []int{2}, "run_month_days": []int{30, 31}},
			"send null":         {"run_weekdays": []string{}},
			"sun, mon":          {"run_weekdays": words("monday")},
			"from 1 to 12":      {"run_months": []int{13}},
			"is not a date":     {"blackout_dates": words("2021-02-30")},
			"IANA":              {"time_zone": "EST+5"},
			"takes pause, canc": {"customer_actions": words("delete")},
		} {
			refused(t, s.patch(s.Model, calendar), 422, want)
		}
		refused(t, s.get(daily.Path()+"/upcoming_runs?page[size]=0"), 400)
		refused(t, s.get(daily.Path()+"/upcoming_runs?sort=run_at"), 400)
	})
}

func TestClosedDays(t *testing.T) {
	onBothStores(t, "2021-04-15", func(t *testing.T, s *shop) {
		earlier := s.subscribe(coffee)
		s.Update(s.Model, fields{"run_weekdays": words("mon tue wed thu fri"), "shift_anchor_on_blackout": true})
		equal(t, "weekdays only", s.upcoming(s.subscribe(coffee), 2), words("2021-05-17 2021-06-15"))
		s.Update(s.Model, fields{"blackout_dates": words("2021-05-17")})
		shifted := s.subscribe(coffee)
		s.Update(s.Model, fields{"shift_anchor_on_blackout": false})
		kept := s.subscribe(coffee)
		s.advanceTo("2021-06-30")
		s.wantOrdersOn(earlier, "2021-05-15", "2021-06-15")
		s.wantOrdersOn(kept, "2021-05-18", "2021-06-15")
		s.wantOrdersOn(shifted, "2021-05-18", "2021-06-18")
		has(t, s.Update(kept, fields{"next_run_at": "2021-07-03"}), "next_run_at=2021-07-05T00:00:00.000Z")
	})
}

func TestRunsByHand(t *testing.T) {
	onBothStores(t, "2021-03-15", func(t *testing.T, s *shop) {
		g := s.takeCards()
		s.Update(s.Model, fields{"automatic_runs": false})
		early, late, due, last := s.subscribe(coffee), s.subscribe(coffee), s.subscribe(coffee), s.subscribe(coffee)
		s.Update(last, fields{"next_run_at": "2021-04-25"})
		placed := s.listen("orders.place")
		s.advanceTo("2021-04-09")
		once := s.withHeader("Idempotency-Key", "early")
		for range 2 {
			has(t, once.Update(early, fields{"_run_now": true}), "occurrencies=1 next_run_at=2021-05-15T00:00:00.000Z")
		}
		s.advanceTo("2021-04-18")
		has(t, s.Update(late, fields{"_run_now": true}), "occurrencies=1 next_run_at=2021-05-15T00:00:00.000Z")

		output, _ := s.run("run-due", "--dry-run")
		mentions(t, output, due.Text("number")+"   ada@example.com   run   2021-04-15T00:00:00.000Z\nSubscriptions due: 1.")
		s.wantOrdersOn(due)
		g.decline("card-a", "insufficient_funds")
		output, _ = s.run("run-due")
		mentions(t, output, "1 of 1\nSubscriptions due: 1. Runs: 0 completed, 1 failed")
		g.decline("", "")
		s.advanceTo("2021-04-20")
		has(t, s.fresh(due), "past_due=true")
		s.stop()
		output, code := s.run("run-due")
		mentions(t, output, "Runs: 1 completed, 0 failed")
		equal(t, "exit code", code, 0)
		if !s.onMongo { // Workers that have stopped stay listed in Redis for some seconds.
			equal(t, "webhooks without a server", placed.messages(), 3)
		}
		s.restart()

		s.advanceTo("2021-04-27")
		s.wantOrdersOn(last)
		s.Update(s.Model, fields{"automatic_runs": true})
		s.advanceTo("2021-04-28")
		s.wantOrdersOn(last, "2021-04-27")
		s.verified()
	})
}
