package messages

import (
	"time"

	"rondo/resources"
	"rondo/service/internal/renewals"
)

// nextOrderAt returns when the preview has the subscription's next order, or the zero time.
// Where nothing can come between, that is the stored date, which spares nearly every receipt a preview.
func (d *draft) nextOrderAt() time.Time {
	s := d.s
	scheduled := s.Status == resources.Active && !s.Stopping(s.NextRunAt)
	switch {
	case scheduled && s.ParentID == "" && s.UnpaidOrderID == "":
		return s.NextRunAt
	case d.sample, s.Status != resources.Active && s.ResumeAt.IsZero(), d.nextOrder() == nil:
		return time.Time{}
	}
	return d.next.RunAt
}

// nextOrder returns nil if there is none or the preview fails, as an email is worth sending without its total.
// It passes over an earlier order that waits for stock, which has no date.
func (d *draft) nextOrder() *resources.UpcomingRun {
	if d.next != nil {
		return d.next
	}
	wanted := 1
	if d.s.WaitsForStock() {
		wanted++
	}
	runs, _ := renewals.Preview(d.c.Context(), d.c.Shop, d.s.ID, wanted)
	for _, run := range runs {
		if wanted == 1 || !run.RunAt.Before(d.s.NextRunAt) {
			d.next = run
			break
		}
	}
	return d.next
}
