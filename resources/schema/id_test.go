package schema

import (
	"regexp"
	"testing"
	"time"
)

func TestIDsAreLettersThatGrowEvenIfTheClockDoesNot(t *testing.T) {
	var ids IDs
	now, last := time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC), ""
	for _, step := range []time.Duration{0, 0, time.Microsecond, -time.Hour, 2 * time.Hour, 200 * 365 * 24 * time.Hour} {
		now = now.Add(step)
		id := ids.Next(now)
		if !regexp.MustCompile(`^[A-Za-z]{26}$`).MatchString(id) || id[:prefixLength] <= last {
			t.Errorf("%q came after the prefix %q", id, last)
		}
		last = id[:prefixLength]
	}
}
