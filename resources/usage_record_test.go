package resources

import "testing"

func TestUsageIsARepeatOnlyByItsItemAndReference(t *testing.T) {
	wantEqual(t, "with a reference", UsageKey("calls", "batch-7"), "calls batch-7")
	wantEqual(t, "without one", UsageKey("calls", ""), "")
}
