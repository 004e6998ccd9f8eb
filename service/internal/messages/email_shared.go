package messages

import (
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

// sharersOf returns the ids of the other subscriptions that have goods in a coming order.
func sharersOf(run *resources.UpcomingRun, own string) (ids []string) {
	for _, item := range run.Items {
		if id := item.SubscriptionID; id != own && id != "" && !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	return ids
}

// noteSharers records whom else a notice tells of, so that they need none of their own.
func (d *draft) noteSharers() {
	if !d.e.Announces() || d.next == nil {
		return
	}
	d.e.Occasion = nil
	if sharers := sharersOf(d.next, d.s.ID); sharers != nil {
		d.e.Occasion = &resources.Occasion{Sharers: sharers}
	}
}

// toldByAnother reports whether a notice's goods are in that of a subscription which shares the order:
// in one that has been written, or in the warning of a trial's end that is about to be.
func toldByAnother(c *change.Change, e *resources.Email, run *resources.UpcomingRun) bool {
	for _, other := range unit.All[*resources.Subscription](c, "id", sharersOf(run, e.SubscriptionID)...) {
		if step, _ := other.Due(c.Now); step == resources.NoticeStep && other.InTrial && c.Sends(resources.TrialEndingEmail) {
			return true
		}
		ofItsRun := store.Query{Kind: resources.Emails, Where: store.And{store.Eq("order_subscription_id", other.ID), store.Eq("run_at", other.NextRunAt)}}
		for _, notice := range schema.Typed[*resources.Email](c.Query(ofItsRun)) {
			switch {
			case !notice.Announces() || notice.To != e.To || notice.Status == "skipped":
			case slices.Contains(notice.Told().Sharers, e.SubscriptionID):
				return true
			case notice.Status != "pending" || notice.LeasedUntil.After(c.RealTime()):
			case notice.Letter == resources.TrialEndingEmail:
				return true
			default:
				c.Touch(notice) // So that another worker cannot write that one at the same time.
			}
		}
	}
	return false
}
