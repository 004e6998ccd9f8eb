package transfer

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestTheNextRunOfARowImportedOn21April(t *testing.T) {
	shop := ct.NewShop(t)
	for _, row := range []struct {
		story      string
		options    resources.ImportOptions
		cell, want string
	}{
		{"an overdue one is run", resources.ImportOptions{Overdue: "run"}, "2027-04-10 09:00", "2027-04-10 09:00"},
		{"or skipped", resources.ImportOptions{Overdue: "skip"}, "2027-04-10 09:00", "2027-05-10 09:00"},
		{"a time without an offset is in the given zone", resources.ImportOptions{TimeZone: "Europe/Rome"}, "2027-05-10 09:00", "2027-05-10 07:00"},
	} {
		t.Run(row.story, func(t *testing.T) {
			im := read(t, shop, row.options, cells{"next_run_at": row.cell})
			ct.Want(t, "faults", im.faults, nil)
			ct.Want(t, "next run", im.s.NextRunAt, ct.At(row.want))
		})
	}
}

func TestThePaidPeriodIsTheOneThatTheNextRunEnds(t *testing.T) {
	const aDay = 24 * 60 * 60
	shop := ct.NewShop(t)
	for _, row := range []struct {
		frequency, start, next string
		days                   int64
	}{
		{"monthly", "", "2027-05-10T09:00:00Z", 30},
		{"monthly", "", "2027-05-10T09:00:30Z", 30},
		{"monthly", "2027-01-31T09:00:00Z", "2027-04-30T09:00:00Z", 30},
		{"two-month", "2027-01-01T09:00:00Z", "2027-05-01T09:00:00Z", 61},
		{"0 9 1 * *", "", "2027-05-01T09:00:00Z", 30},
	} {
		im := read(t, shop, resources.ImportOptions{}, cells{"frequency": row.frequency, "starts_at": row.start, "next_run_at": row.next})
		ct.Want(t, row.frequency+" until "+row.next, im.s.Period, row.days*aDay)
	}
}
