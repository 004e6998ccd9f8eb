package analytics

import (
	"testing"

	"rondo/resources/holding"
)

func TestAPeriodOf1200ComesToThisMuchAMonth(t *testing.T) {
	for _, c := range []struct {
		name, first, present, cron string
		days, want                 int64
	}{
		{"February", "monthly", "monthly", "", 28, 1200},
		{"four weeks", "4 weeks", "4 weeks", "", 28, 1304},
		{"a week", "weekly", "weekly", "", 7, 5214},
		{"a leap year", "yearly", "yearly", "", 366, 100},
		{"the 1st and the 15th", "monthly", "monthly", "0 9 1,15 * *", 14, 2400},
		{"a week with a blackout", "weekly", "weekly", "", 9, 5214},
		{"what is left of a month after a pause", "monthly", "monthly", "", 5, 1200},
		{"months that are closed", "monthly", "monthly", "", 184, 200},
		{"before a change to yearly", "monthly", "yearly", "", 31, 1200},
		{"after it", "monthly", "yearly", "", 365, 100},
		{"between two changes, on offer", "monthly", "monthly", "", 14, 2607},
		{"between two changes, in months", "weekly", "yearly", "", 89, 400},
		{"between two changes, in days", "weekly", "yearly", "", 10, 3650},
	} {
		f := frequencies{paces: paces{}, first: c.first, present: c.present, offered: []string{"2 weeks", "monthly"}}
		p := f.paceOf(holding.Holding{Period: c.days * daySeconds, Cron: c.cron})
		equal(t, c.name, monthly([]piece{{yearly: p.yearly(1200)}}), c.want)
	}
}

func TestAnEntryTellsFourWeeksFromFebruary(t *testing.T) {
	const days28 = 28 * daySeconds
	f := frequencies{paces: paces{}, first: "4 weeks", present: "monthly", entered: map[periodKey]string{{1, days28}: "4 weeks", {2, days28}: "monthly"}}
	for installment, want := range map[int64]int64{1: 1304, 2: 1200} {
		equal(t, "a month of it", monthly([]piece{{yearly: f.paceOf(holding.Holding{Installment: installment, Period: days28}).yearly(1200)}}), want)
	}
}
