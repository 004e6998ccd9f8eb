package resources

import (
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"rondo/resources/schema"
)

func TestPausesFollowFromEvents(t *testing.T) {
	day := func(n int) time.Time { return time.Date(2027, 6, n, 0, 0, 0, 0, time.UTC) }
	on := func(n int, verb, cause string) *Event {
		return &Event{Base: schema.Base{CreatedAt: day(n)}, Name: "order_subscriptions." + verb, Message: "Subscription 1 did so: " + cause}
	}
	for _, row := range []struct {
		story  string
		s      Subscription
		events []*Event
		want   []Pause
	}{
		{"never paused", Subscription{Status: Active}, []*Event{on(1, "activate", "")}, nil},
		{
			"a suspension takes over a pause, and ends in a cancellation", Subscription{Status: Cancelled},
			[]*Event{on(2, "deactivate", "paused"), on(4, "deactivate", "suspended"), on(9, "cancel", "requested")},
			[]Pause{{day(2), day(4), Paused}, {day(4), day(9), Suspended}},
		},
		{"it lasts", Subscription{Status: Inactive}, []*Event{on(2, "deactivate", "payment_failed")}, []Pause{{From: day(2), Reason: PaymentFailed}}},
		{"its event is gone", Subscription{Status: Inactive, StatusReason: Paused, PausedAt: day(3)}, nil, []Pause{{From: day(3), Reason: Paused}}},
	} {
		if diff := cmp.Diff(row.want, row.s.Pauses(row.events)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", row.story, diff)
		}
	}
}
