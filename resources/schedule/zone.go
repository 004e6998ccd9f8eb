package schedule

import (
	"fmt"
	"sync"
	"time"
	_ "time/tzdata" // The binary needs no zone files.
)

var zones sync.Map

// Zone returns the IANA time zone with this name. No name is UTC.
func Zone(name string) (*time.Location, error) {
	known, _ := zones.Load(name)
	if zone, ok := known.(*time.Location); ok {
		return zone, nil
	}
	zone, err := time.LoadLocation(name)
	// Only a capital starts an IANA name. Others, such as localtime, differ from machine to machine.
	if err != nil || name == "Local" || name != "" && (name[0] < 'A' || name[0] > 'Z') {
		return nil, fmt.Errorf("%.60q is not an IANA time zone such as Europe/Rome", name)
	}
	zones.Store(name, zone)
	return zone, nil
}

// face returns what a clock in the zone shows at t, labelled as UTC so that it can be counted on.
func face(t time.Time, zone *time.Location) time.Time {
	_, offset := t.In(zone).Zone()
	return t.UTC().Add(time.Duration(offset) * time.Second)
}

// Instant returns when a clock in the zone shows a face. Of an hour that is repeated
// it takes the first. In one that is skipped it moves on by the gap: 02:30 is 03:30.
func Instant(shown time.Time, zone *time.Location) time.Time {
	withOffsetAt := func(t time.Time) time.Time { return shown.Add(-face(t, zone).Sub(t)) }
	early, late := withOffsetAt(shown.Add(-24*time.Hour)), withOffsetAt(shown.Add(24*time.Hour))
	if !face(early, zone).Equal(shown) && face(late, zone).Equal(shown) {
		return late
	}
	return early
}
