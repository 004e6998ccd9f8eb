package schedule

import "testing"

func TestEveryListedZoneLoads(t *testing.T) {
	if len(ZoneNames()) < 400 {
		t.Errorf("only %d zones are listed", len(ZoneNames()))
	}
	for _, name := range ZoneNames() {
		if _, err := Zone(name); err != nil {
			t.Error(err)
		}
	}
}
