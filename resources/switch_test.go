package resources

import "testing"

func TestDisablingAndEnabling(t *testing.T) {
	earlier := at("2027-01-01 09:00")
	for _, c := range []struct {
		story               string
		s                   Switch
		disabledAt, refusal string
	}{
		{"it is disabled from now", Switch{AskDisable: true}, "2027-01-15 09:00", ""},
		{"disabling again keeps the first date", Switch{DisabledAt: earlier, AskDisable: true}, "2027-01-01 09:00", ""},
		{"it is enabled again", Switch{DisabledAt: earlier, AskEnable: true}, "", ""},
		{"another edit leaves it on", Switch{}, "", ""},
		{"both at once", Switch{AskDisable: true, AskEnable: true}, "", "_enable - cannot be sent together with _disable"},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantRefusal(t, c.s.Flip(at("2027-01-15 09:00")), c.refusal)
			wantTime(t, "disabled at", c.s.DisabledAt, c.disabledAt)
		})
	}
}
