package resources

import (
	"strconv"
	"testing"
)

func TestTheBrakeNeedsManyCustomersAndFewPayments(t *testing.T) {
	for _, c := range []struct {
		story                          string
		declines, customers, paidAfter int
		want                           bool
	}{
		{"twenty customers", 20, 20, 100, true},
		{"nineteen, however often", 60, 19, 100, false},
		{"one paid for every ten", 20, 20, 10, true},
		{"one paid for every five", 200, 200, 5, false},
	} {
		var h Hold
		for i := 1; i <= c.declines; i++ {
			h.CountDecline("customer-"+strconv.Itoa(100+i%c.customers), at("2027-02-01"))
			if i%c.paidAfter == 0 {
				h.CountPaid()
			}
		}
		wantEqual(t, c.story, h.Braked(), c.want)
	}
}
