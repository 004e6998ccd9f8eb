package resources

import (
	"slices"
	"time"
)

// AwaitedUntil returns where the usage ends that the next run waits for, or the zero time if it waits for none.
func (s *Subscription) AwaitedUntil() time.Time {
	if i := slices.IndexFunc(s.UsageQuestions, UsageQuestion.forRun); i >= 0 {
		return s.UsageQuestions[i].To
	}
	return time.Time{}
}

// MissesRun reports whether the next cycle would be missed if it were opened now.
func (s *Subscription) MissesRun(m *SubscriptionModel, now time.Time) bool {
	answered := *s
	answered.UsageWait = UsageWait{}
	run, err := answered.OpenCycle(m, now)
	return err == nil && run.Status == RunAborted
}

// AwaitsWholePeriod reports whether the usage that the next run has waited for is a period of its own. It is not if the run
// came early, or has only been put off, as a customer could then have the free quantity as often as they moved the date.
func (s *Subscription) AwaitsWholePeriod(m *SubscriptionModel, now time.Time) bool {
	i := slices.IndexFunc(s.UsageQuestions, UsageQuestion.forRun)
	if i < 0 {
		return false
	}
	awaited, then := s.UsageQuestions[i], *s
	then.NextRunAt, then.Anchor = awaited.To, awaited.To
	regular, err := then.RegularPeriod(m)
	isWhole := func(seconds int64) bool { return 8*seconds >= 7*regular }
	later := s.NextRunAt.Truncate(time.Minute).Unix() - awaited.To.Unix()
	putOff := s.Status == Active && later != 0 && !isWhole(later)
	missed := later == 0 && isWhole(now.Unix()-awaited.To.Unix()) // A whole period has followed it, however short it was itself.
	return err == nil && (missed || isWhole(awaited.Seconds()) && !putOff)
}

// DetachQuestion gives a bill of its own to the question that the next run has about an item, with the item's usage. It reports whether there is one.
func (s *Subscription) DetachQuestion(item *SubscriptionItem, disputed bool, now time.Time) bool {
	i := s.openQuestion(item.ID)
	if i < 0 {
		return false
	}
	s.UsageQuestions = slices.Clone(s.UsageQuestions)
	s.UsageQuestions[i].Detach(item, disputed, s.BillsAt(now))
	return true
}

// Detach has the answer billed by itself, after some bills, for an item as it is now.
func (q *UsageQuestion) Detach(item *SubscriptionItem, disputed bool, bills []string) {
	q.Last, q.Bills = item.LastUsage(), bills
	q.Last.Disputed = disputed
}

// ShareBill has the bills that some questions still wait for come after another.
func (s *Subscription) ShareBill(orderID string, follows func(UsageQuestion) bool) {
	s.editDetached(func(q *UsageQuestion) {
		if orderID != "" && follows(*q) {
			q.Bills = append(slices.Clip(q.Bills), orderID)
		}
	})
}

// EndUsagePeriod has free quantities and amount discounts start afresh. Bills that wait for an answer stay in the period that ends.
func (s *Subscription) EndUsagePeriod(at time.Time) {
	s.BillIDs = nil
	s.editDetached(func(q *UsageQuestion) {
		if q.PeriodEnd.IsZero() {
			q.PeriodEnd = at
		}
	})
}

func (s *Subscription) editDetached(edit func(*UsageQuestion)) {
	s.UsageQuestions = slices.Clone(s.UsageQuestions)
	for i, q := range s.UsageQuestions {
		if !q.forRun() {
			edit(&s.UsageQuestions[i])
		}
	}
}
