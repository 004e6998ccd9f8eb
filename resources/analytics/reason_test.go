package analytics

import (
	"testing"
	"time"

	"rondo/resources"
)

func TestAReasonWithACommentCountsAsThatReason(t *testing.T) {
	report := NewReport(on("05-01"), time.UTC)
	for _, text := range []string{"Too expensive", "Too expensive: by far", "Too expensive: really: yes", "Box: too big", "Box: too big: no room"} {
		s := newStory()
		s.cancel("04-15", resources.Requested)
		l := s.ledger()
		l.Subscription.CancellationReason, l.Reasons = text, []string{"Box", "Box: too big"}
		report.Add(l)
	}
	equal(t, "the reasons", report.Currencies()[0].Cancellations(2, 6).Reasons, []Reason{{"Too expensive", 3}, {"Box: too big", 2}})
}
