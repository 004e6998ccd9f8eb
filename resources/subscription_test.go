package resources

import "testing"

func TestASubscriptionNeedsAKnownFrequencyAndZone(t *testing.T) {
	for _, c := range []struct{ story, frequency, zone, want string }{
		{"monthly in the model's zone", "monthly", "", ""},
		{"every two weeks in Rome", "2 weeks", "Europe/Rome", ""},
		{"a made-up frequency", "fortnightly", "", `frequency - "fortnightly" is not a frequency`},
		{"a made-up zone", "monthly", "Mars/Olympus", `time_zone - "Mars/Olympus" is not an IANA time zone`},
	} {
		t.Run(c.story, func(t *testing.T) {
			s := &Subscription{Frequency: c.frequency, TimeZone: c.zone}
			wantRefusal(t, s.Validate(), c.want)
		})
	}
}
