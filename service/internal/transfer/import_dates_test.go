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
