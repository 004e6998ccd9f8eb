package transfer

import (
	"fmt"
	"strings"
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestWhatALaterExportHasChangedIsSaid(t *testing.T) {
	for _, row := range []struct{ story, old, replacement, want string }{
		{"nothing", "", "", ""},
		{"a cancellation", "81,wc-active", "81,wc-cancelled", "is cancelled in the file"},
		{"an end date", "2027-03-31 08:00:00,0,0", "2027-03-31 08:00:00,0,2027-08-31 08:00:00", "ends sooner there"},
		{"a pause", "81,wc-active", "81,wc-on-hold", "is paused in the file"},
		{"a renewal", "2027-04-30 08:00:00,2027-03-31", "2027-05-31 08:00:00,2027-04-30", "a period could be charged twice"},
		{"a change to paying by hand", "pm_81,,false", "pm_81,,true", "is paid by hand in the file"},
		{"a card", "pm_81", "pm_new", "has a card in the file"},
		{"a product at the same price", "product_id:22", "product_id:25", "has other items"},
		{"a cancellation that is taken back", "wc-pending-cancel,7,2027-01-25 10:00:00,0,0,2027-03-25 10:00:00,2027-04-02 11:00:00,2027-04-25 10:00:00",
			"wc-active,7,2027-01-25 10:00:00,0,2027-04-25 10:00:00,2027-03-25 10:00:00,0,0", "goes on in the file"},
		{"a price", "total:24.25", "total:20.00", "has other items, prices or frequency"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := switchingShop(t)
			before, _ := outcome(t, shop, sample(t, "woocommerce.csv"), resources.ImportOptions{})
			after, report := outcome(t, shop, strings.Replace(sample(t, "woocommerce.csv"), row.old, row.replacement, 1), resources.ImportOptions{})
			ct.Want(t, "subscriptions", after, before)
			ct.Want(t, "notices", strings.Count(fmt.Sprint(report.Notes), "ubscription ("), min(len(row.want), 1))
			mentions(t, report.Notes, row.want)
		})
	}
}
