package analytics

import (
	"fmt"
	"testing"
	"time"

	"rondo/resources"
	"rondo/resources/schedule"
)

func TestMonthsAreThoseOfTheZone(t *testing.T) {
	s := newStory()
	s.pay("01-31 20:00", "02-28 20:00", 3000)
	for name, want := range map[string]string{"UTC": "January", "Asia/Tokyo": "February"} {
		zone, _ := schedule.Zone(name)
		report := NewReport(on("02-15"), zone)
		report.Add(s.ledger())
		first := report.Currencies()[0].Last(12)[0]
		equal(t, "the first month in "+name, fmt.Sprint(first.Begins.Month(), first.Revenue.New), want+" 3000")
	}
}

func TestAReportKeepsCurrenciesApart(t *testing.T) {
	stays, leaves, euros := newStory(), newStory(), newStory()
	stays.pay("01-10", "02-10", 3000)
	recovered := stays.decline("02-10", "03-10", 3000)
	recovered.Status, recovered.PaymentStatus, recovered.PlacedAt = resources.OrderApproved, resources.Paid, on("02-14")
	refund(recovered, 500)
	stays.decline("03-10", "04-10", 3000)
	leaves.pay("01-20", "02-20", 1000)
	giveUp(leaves.decline("02-20", "03-20", 1000), "03-03")
	euros.pay("03-01", "04-01", 700)
	euros.cancel("03-02", resources.Requested)
	euros.Subscription.CurrencyCode, euros.Subscription.ImportKey = "EUR", "sub_1"

	report := NewReport(on("03-15"), time.UTC)
	for _, s := range []*story{stays, leaves, euros} {
		report.Add(s.ledger())
	}
	eur, usd := report.Currencies()[0], report.Currencies()[1].Last(12)
	equal(t, "euros", eur.Today().Revenue, Revenue{New: 700, Imported: 700, End: 700})
	equal(t, "leaving", eur.Leaving, Tally{1, 700})
	equal(t, "dollars in March", usd[2].Revenue, Revenue{Start: 4000, Lost: 1000, End: 3000})
	equal(t, "January's cohort", usd[0].Cohort, Cohort{Size: 2, Retained: []int64{2, 2, 1}})
	equal(t, "recovery", usd.Recovery(), Recovery{Declined: Tally{3, 7000}, Recovered: Tally{1, 2500}, Open: Tally{1, 3000}})
	equal(t, "unpaid", usd.Recovery().Unpaid(), Tally{1, 1500})
	equal(t, "churn of the whole months", usd.Churn(), Subscriptions{Start: 2, New: 2})
}

func TestOlderMonthsAreInTheStart(t *testing.T) {
	s := newStory()
	s.Subscription.Frequency = "5 years"
	s.pay("01-10", "02-10", 60_000)
	s.Lines[0].Entry.To = on("01-10").AddDate(5, 0, 0)
	report := NewReport(on("01-10").AddDate(3, 0, 0), time.UTC)
	report.Add(s.ledger())
	first := report.Currencies()[0].Months[0]
	equal(t, "revenue", first.Revenue, Revenue{Start: 1000, End: 1000})
	equal(t, "cohort", first.Cohort.Size, 0)
}

func TestReasonsAreGroupedAndBounded(t *testing.T) {
	c := NewReport(on("03-15"), time.UTC).currency("USD")
	c.reasons.count("Moved away", 0)
	for _, text := range []string{"Too dear", " too  DEAR\n", "Moved away", ""} {
		c.reasons.count(text, MaxMonths-1)
	}
	for n := range 2 * maxReasons {
		c.reasons.count(fmt.Sprint("Word ", n), MaxMonths-1)
	}
	equal(t, "of a year", c.Cancellations(12, 2), Cancellations{Reasons: []Reason{{"Too dear", 2}, {"Moved away", 1}}, Others: 1000, Unexplained: 1})
	equal(t, "kept", len(c.reasons), maxReasons+1)
}
