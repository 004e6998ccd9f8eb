package tests

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

func (s *shop) subscribeHourly() *resource {
	s.Update(s.Model, fields{"frequencies": words("hourly")})
	return s.subscribe(item("NEWS", 1, 100, "hourly"))
}

// importMany imports some subscriptions that next run on 2 January 2027.
func (s *shop) importMany(n int, frequency, code string) {
	var rows strings.Builder
	rows.WriteString("reference,customer_email,frequency,next_run_at,sku_code,quantity,shipping_line_1,shipping_city,shipping_country_code\n")
	for i := range n {
		fmt.Fprintf(&rows, "r%d,c%d@example.com,%s,2027-01-02,%s,1,1 High St,Town,US\n", i, i, frequency, code)
	}
	output, exit := s.run("import", filepath.Join(folderOf(s.t, map[string]string{"rows.csv": rows.String()}), "rows.csv"))
	equal(s.t, output, exit, 0)
}

func TestOneRunStandsForALongGap(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		sub := s.subscribeHourly()
		s.jumpTo("2127-01-01T00:30:00Z")
		runs := s.of(sub, "recurring_order_copies")
		equal(t, "runs", column(runs, "status"), words("aborted completed"))
		has(t, runs[0], "scheduled_at=2027-01-01T01:00:00.000Z missed_until=2127-01-01T00:00:00.000Z")
		has(t, s.fresh(sub), "next_run_at=2127-01-01T01:00:00.000Z occurrencies=1")

		s.Update(s.Model, fields{"automatic_runs": false})
		s.jumpTo("2227-01-01T00:30:00Z")
		s.Update(sub, fields{"_cancel": true})
		equal(t, "runs after a cancellation", column(s.of(sub, "recurring_order_copies"), "status"), words("aborted completed aborted aborted"))
		s.verified()
	})
}

func TestAForecastOfTooManyOrdersIsRefused(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.subscribeHourly()
		s.importMany(150, "hourly", "NEWS")

		refused(t, s.get("/api/forecast?days=731"), 400, "the limit is 1000000", "such as 248")
		output, _ := s.run("forecast", "--days", "731")
		mentions(t, output, "--no-limit")
		mentions(t, s.staff(adminID, adminSecret).get(s.url+"/admin").body, "A forecast of 30 days would have about")
		equal(t, "a shorter one", s.get("/api/forecast?days=1").Status, 200)
	})
}
