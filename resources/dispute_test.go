package resources

import "testing"

func TestLateNewsNeverTakesADisputeBack(t *testing.T) {
	for _, c := range []struct {
		was, heard DisputeStatus
		day        string
		want       DisputeStatus
	}{
		{DisputeInquiry, DisputeOpen, "2027-02-09", DisputeOpen},
		{DisputeOpen, DisputeInquiry, "2027-02-11", DisputeOpen},
		{DisputeOpen, DisputeLost, "2027-02-09", DisputeLost},
		{DisputeWon, DisputeOpen, "2027-02-11", DisputeWon},
		{DisputeLost, DisputeWon, "2027-02-11", DisputeWon},
		{DisputeWon, DisputeLost, "2027-02-09", DisputeWon},
		{DisputeWon, DisputeLost, "2027-02-10", DisputeWon},
	} {
		d := Dispute{Status: c.was, HeardAt: at("2027-02-10")}
		d.Hear(c.heard, at(c.day))
		wantEqual(t, string(c.was)+", and then "+string(c.heard)+" as of "+c.day, d.Status, c.want)
	}
}
