package subscriptions

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func TestTriggersThatContradictEachOther(t *testing.T) {
	for _, row := range []struct {
		story  string
		values fields
		want   string
	}{
		{"resume and pause", fields{"_activate": true, "_deactivate": true}, "_activate - cannot be sent together with _deactivate"},
		{"skip and run now", fields{"_skip": true, "_run_now": true}, "_skip - cannot be sent together with _run_now"},
		{"skip and cancel", fields{"_skip": true, "_cancel": true}, "_skip - cannot be sent together with _cancel"},
		{"a span and a date to resume", fields{"_pause_for": "2 weeks", "resume_at": ct.At("2027-06-01")}, "_pause_for - cannot be sent together with resume_at"},
		{"a span and a skip", fields{"_pause_for": "2 weeks", "_skip": true}, "_pause_for - cannot be sent together with _skip"},
		{"a trigger that is false is not sent", fields{"_skip": true, "_run_now": false}, ""},
		{"pause and cancel agree", fields{"_deactivate": true, "_cancel": true}, ""},
		{"so do a pause and its span", fields{"_deactivate": true, "_pause_for": "2 weeks"}, ""},
		{"and a suspension and its span", fields{"_suspend": true, "_pause_for": "2 weeks"}, ""},
	} {
		t.Run(row.story, func(t *testing.T) {
			ct.WantRefusal(t, checkTriggers(change.NewEdit(resources.Subscriptions, "sub", row.values)), row.want)
		})
	}
}

func TestWhereEachTriggerLeavesASubscription(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Subscribe("sub")
	for _, row := range []struct{ trigger, state, next string }{
		{"_deactivate", "inactive paused", "2027-05-01 09:00"},
		{"_suspend", "inactive suspended", "2027-05-01 09:00"},
		{"_skip", "active", "2027-06-01 09:00"},
		{"_cancel", "cancelled requested", ""},
	} {
		t.Run(row.trigger, func(t *testing.T) {
			s, err := patch(shop.Begin(), fields{row.trigger: true})
			ct.Must(t, err)
			ct.Want(t, "state", state(s), row.state)
			ct.Want(t, "next run", s.NextRunAt, ct.At(row.next))
		})
	}
}
