package renewals

import (
	"testing"

	ct "rondo/service/internal/change/changetest"
)

func TestARunIsAnnouncedOnceAnHourBefore(t *testing.T) {
	for _, row := range []struct {
		story, now, parentEnds string
		want                   []string
	}{
		{"not yet", "2027-05-01 07:59", "", nil},
		{"an hour before", "2027-05-01 08:00", "", []string{"order_subscriptions.renewal"}},
		{"not if its parent ends first", "2027-05-01 08:00", "2027-05-01 08:30", nil},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			parent, _ := shop.Subscribe("parent")
			s, _ := shop.Subscribe("sub")
			s.ParentID, parent.CancelAt = "parent", ct.At(row.parentEnds)
			c := beginOn(shop, row.now)
			for range 2 {
				ct.Must(t, Advance(c, []string{"sub"}))
			}
			ct.WantEvents(t, c, row.want...)
		})
	}
}
