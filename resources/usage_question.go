package resources

import (
	"slices"
	"time"

	"rondo/resources/holding"
	"rondo/resources/schema"
)

// UsageHook is the merchant's own endpoint that a metered plan asks for usage. It is read from the plan as it is now, so that it can be mended.
type UsageHook struct {
	UsageURL     string `attr:"usage_url" write:"admin" read:"staff" rule:"url" mask:"url"`
	SharedSecret string `attr:"shared_secret" read:"admin" secret:"text"`
	Rotator
	// UsageAlertAt is when the merchant was last emailed that it fails.
	UsageAlertAt time.Time `db:"usage_alert_at"`
}

// UsageQuestion is a time whose usage an item's plan is still to report. From is in it, and To is not.
type UsageQuestion struct {
	ItemID string `json:"item"`
	PlanID string `json:"plan"`
	holding.Span
	// Last is set if no run will bill the answer: the item has ended or left the plan, or the run was not made.
	Last *LastUsage `json:"last,omitempty"`
	// Bills are the orders that such a question's own bill shares free quantities and amount discounts with.
	Bills []string `json:"bills,omitempty"`
	// PeriodEnd is set once the period of those has ended, so that a late bill takes nothing from the next one.
	PeriodEnd time.Time `json:"period_end,omitzero"`
}

// LastUsage is what the last bill of an item on a plan needs, as the item may be gone by then.
type LastUsage struct {
	Terms      *PlanTerms    `json:"terms"`
	Name       string        `json:"name,omitempty"`
	Unit       int64         `json:"unit,omitempty"`
	FixedPrice bool          `json:"fixed_price,omitempty"`
	Scaled     bool          `json:"scaled,omitempty"`
	Reference  string        `json:"reference,omitempty"`
	Metadata   schema.Object `json:"metadata,omitempty"`
	// Unbilled is the usage that it had already.
	Unbilled int64 `json:"unbilled,omitempty"`
	// Disputed is true if it ended while its subscription was held for a dispute.
	Disputed bool `json:"disputed,omitempty"`
}

// LastUsage returns the item's, as it is now.
func (i *SubscriptionItem) LastUsage() *LastUsage {
	return &LastUsage{Terms: i.Terms, Name: i.Name, Unit: i.Unit, FixedPrice: i.FixedPrice, Scaled: i.Scaled, Reference: i.Reference, Metadata: i.Metadata, Unbilled: i.Usage}
}

// EndedItem returns the item of a last question, as it was when it ended.
func (s *Subscription) EndedItem(q UsageQuestion) *SubscriptionItem {
	item := &SubscriptionItem{Base: schema.Base{ID: q.ItemID, Reference: q.Last.Reference, Metadata: q.Last.Metadata}, SubscriptionID: s.ID, Usage: q.Last.Unbilled}
	item.Take(q.Last.Terms)
	item.SKUCode, item.Name, item.Quantity, item.CurrencyCode = q.Last.Terms.SKUCode, q.Last.Name, 1, s.CurrencyCode
	item.Unit, item.FixedPrice, item.Scaled = q.Last.Unit, q.Last.FixedPrice, q.Last.Scaled
	return item
}

// UsageWait is how a subscription stands while a usage_url is still to answer.
type UsageWait struct {
	UsageQuestions []UsageQuestion `db:"usage_questions" personal:"clear"`
	// UsageError is why the last call gave nothing to go by.
	UsageError string `attr:"usage_error" read:"staff" personal:"clear"`
	UsageTries int64  `db:"usage_tries"`
	// UsageAskAt is when the workers next ask.
	UsageAskAt time.Time `db:"usage_ask_at"`
}

// AwaitsUsage reports whether the next run waits for an answer. It does not wait for that of an item which has ended.
func (w *UsageWait) AwaitsUsage() bool {
	return slices.ContainsFunc(w.UsageQuestions, UsageQuestion.forRun)
}

func (q UsageQuestion) forRun() bool { return q.Last == nil }

// UsageFailed sets the next call as for any hook without an answer.
func (w *UsageWait) UsageFailed(why string, now time.Time) {
	w.UsageTries++
	w.UsageError, w.UsageAskAt = why, now.Add(backOff(w.UsageTries))
}

// UnrecordedFrom returns the time since which an item's usage_url has not answered for it.
func (s *Subscription) UnrecordedFrom(item *SubscriptionItem) time.Time {
	if i := s.openQuestion(item.ID); i >= 0 {
		return s.UsageQuestions[i].From
	}
	since := []time.Time{s.StartsAt, item.UsageAskedUntil}
	if item.UsageAskedUntil.IsZero() {
		since = append(since, item.CreatedAt, s.LastRunAt)
	}
	return slices.MaxFunc(since, time.Time.Compare)
}

func (s *Subscription) openQuestion(itemID string) int {
	return slices.IndexFunc(s.UsageQuestions, func(q UsageQuestion) bool { return q.ItemID == itemID && q.forRun() })
}

// AskForUsage leaves a question about an item's time until another, in place of its open one, and returns it. It is nil if there is no such time.
// Each question begins where the last one ended, so no time is asked about twice.
func (s *Subscription) AskForUsage(item *SubscriptionItem, until, now time.Time) *UsageQuestion {
	from := s.UnrecordedFrom(item)
	s.UsageQuestions = slices.DeleteFunc(slices.Clone(s.UsageQuestions), func(q UsageQuestion) bool { return q.ItemID == item.ID && q.forRun() })
	if !from.Before(until) {
		item.UsageAskedUntil = from
		return nil
	}
	item.UsageAskedUntil, s.UsageAskAt = until, now
	s.UsageQuestions = append(s.UsageQuestions, UsageQuestion{ItemID: item.ID, PlanID: item.Plan().PlanID, Span: holding.Span{From: from, To: until}})
	return &s.UsageQuestions[len(s.UsageQuestions)-1]
}
