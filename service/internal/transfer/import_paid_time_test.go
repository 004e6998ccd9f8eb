package transfer

import (
	"strings"
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/ledger"
	"rondo/service/unit"
)

func TestWhatImportedTimeIsWorthOn21April(t *testing.T) {
	const woo, recharge = "woocommerce.csv", "recharge.csv"
	for _, row := range []struct {
		story, file, old, replacement, overdue string
		through                                string
		paid, given                            int64
	}{
		{"as it is", woo, "", "", "", "2027-04-30 08:00", 3425, 0},
		{"on hold", woo, "81,wc-active", "81,wc-on-hold", "", "2027-04-30 08:00", 0, 3425},
		{"no payment yet", woo, "2027-03-31 08:00:00", "0", "", "2027-04-30 08:00", 0, 3425},
		{"a next charge that was put off", woo, "2027-03-31 08:00:00", "2027-02-28 08:00:00", "", "2027-04-30 08:00", 0, 3425},
		{"a date that is skipped", woo, "2027-04-30 08:00:00,2027-03-31", "2027-04-20 08:00:00,2027-03-20", "skip", "2027-05-20 08:00", 0, 3425},
		{"as it is", recharge, "", "", "", "2027-04-30 00:00", 3500, 0},
		{"paused", recharge, ",active", ",paused", "", "2027-04-30 00:00", 0, 3500},
		{"one product was last charged long ago", recharge, "10.00,Month,1,Month,1,31,2027-03-31", "10.00,Month,1,Month,1,31,2027-01-31", "", "2027-04-30 00:00", 0, 3500},
		{"no last charge, and the next is within a period", recharge, "2027-03-31,", ",", "", "2027-04-30 00:00", 3500, 0},
	} {
		t.Run(row.file+": "+row.story, func(t *testing.T) {
			s, paid, given := worthOf(t, strings.ReplaceAll(sample(t, row.file), row.old, row.replacement), row.overdue)
			ct.Want(t, "paid through", s.PaidThroughAt, ct.At(row.through))
			ct.Want(t, "paid and given", [2]int64{paid, given}, [2]int64{row.paid, row.given})
		})
	}
}

func TestTimeThatIsMoreThanAPeriodIsNoCredit(t *testing.T) {
	for story, file := range map[string]string{
		"a trial that was made longer": strings.Replace(sample(t, "woocommerce.csv"), "0,2027-04-30 08:00:00,2027-03-31 08:00:00", "2027-04-15 08:00:00,2027-04-30 08:00:00,2027-04-01 08:00:00", 1),
		"a month that is skipped":      strings.ReplaceAll(sample(t, "recharge.csv"), "2027-03-31,2027-04-30", ",2027-05-31"),
	} {
		t.Run(story, func(t *testing.T) {
			if _, paid, given := worthOf(t, file, ""); paid != 0 || given == 0 {
				t.Errorf("%d is paid, and %d given", paid, given)
			}
		})
	}
}

// worthOf imports a file, and sums the funds of its first subscription.
func worthOf(t *testing.T, file, overdue string) (s *subscription, paid, given int64) {
	t.Helper()
	shop := switchingShop(t)
	importAll(t, shop, fileOf(t, file, resources.ImportOptions{Overdue: overdue}))
	c := shop.Begin()
	s = unit.First[*subscription](c, "customer_email", "ines@example.com")
	for _, h := range ledger.Read(c, s).Holdings() {
		for _, fund := range h.Funds {
			if fund.Trial {
				given += fund.Amount
			} else {
				paid += fund.Amount
			}
		}
	}
	return s, paid, given
}

func TestAPauseWithoutANextDateKeepsItsPeriodOn21April(t *testing.T) {
	const header = "shipping_email,external_variant_id,quantity,recurring_price,charge_interval_unit_type,charge_interval_frequency,status,next_charge_date,charge_on_day_of_month,last_charge_date\n"
	row := func(product, cells string) string {
		return "ines@example.com," + product + ",1,9.00,month,2,paused,," + cells + "\n"
	}
	for _, story := range []struct{ name, rows, through string }{
		{"from its last payment", row("21", ",2027-04-10"), "2027-06-10 00:00"},
		{"to its own day, after a short month", row("21", "30,2027-02-28"), "2027-04-30 00:00"},
		{"from the newest payment of its products", row("21", ",2027-01-10") + row("22", ",2027-03-10"), "2027-05-10 00:00"},
	} {
		t.Run(story.name, func(t *testing.T) {
			s, _, _ := worthOf(t, header+story.rows, "")
			ct.Want(t, "next run", s.NextRunAt, ct.At(story.through))
			ct.Want(t, "paid through", s.PaidThroughAt, ct.At(story.through))
		})
	}
}
