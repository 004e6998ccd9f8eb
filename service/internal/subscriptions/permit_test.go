package subscriptions

import (
	"testing"

	"rondo/resources"
	"rondo/service/access"
	ct "rondo/service/internal/change/changetest"
)

func TestEachControlNeedsItsCustomerAction(t *testing.T) {
	june := ct.At("2027-06-15")
	shop := ct.NewShop(t)
	shop.Subscribe("sub")
	for _, row := range []struct {
		action, field string
		value         any
	}{
		{"pause", "_deactivate", true}, {"pause", "_pause_for", "2 weeks"}, {"pause", "pause_at", june},
		{"cancel", "_cancel", true}, {"cancel", "_cancel_at_period_end", true}, {"cancel", "cancel_at", june}, {"cancel", "expires_at", june},
		{"skip", "_skip", true}, {"run_now", "_run_now", true},
		{"reschedule", "next_run_at", june}, {"reschedule", "time_zone", "Europe/Rome"},
		{"change_frequency", "frequency", "weekly"},
	} {
		t.Run(row.field+" needs "+row.action, func(t *testing.T) {
			try := func(who access.Caller, actions ...string) error {
				c := shop.BeginAs(who)
				ct.In(c, shop.Model).CustomerActions = actions
				_, err := patch(c, fields{row.field: row.value})
				return err
			}
			ct.WantRefusal(t, try(ct.Ada), row.field+" - the shop's customer_actions do not include "+row.action)
			ct.WantRefusal(t, try(ct.Ada, row.action), "")
			ct.WantRefusal(t, try(ct.Merchant), "")
		})
	}
}

func TestACustomerMayAlwaysResumeAPauseButNeverASuspension(t *testing.T) {
	for _, row := range []struct {
		story  string
		reason resources.Reason
		values fields
		want   string
	}{
		{"Ada resumes her pause", resources.Paused, fields{"_activate": true}, ""},
		{"she resumes a suspension", resources.Suspended, fields{"_activate": true}, "_activate - the shop has suspended"},
		{"she gives it an end", resources.Suspended, fields{"resume_at": ct.At("2027-04-22")}, "resume_at - the shop has suspended"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Model.CustomerActions = []string{"skip"}
			s, _ := shop.Subscribe("sub")
			s.Status, s.StatusReason = resources.Inactive, row.reason
			_, err := patch(shop.BeginAs(ct.Ada), row.values)
			ct.WantRefusal(t, err, row.want)
		})
	}
}
