package resources

import (
	"slices"
	"time"

	"rondo/resources/problem"
)

// Ending is what happens to a subscription when its last retry is declined.
type Ending string

// The values of after_last_retry.
const (
	EndByDeactivating Ending = "deactivate"
	EndByCancelling   Ending = "cancel"
	EndBySkipping     Ending = "skip"
	// EndByHolding keeps the subscription past due until someone retries it.
	EndByHolding Ending = "hold"
)

// Dunning is how a declined renewal is followed up.
type Dunning struct {
	RetryDelays    []int64 `attr:"retry_delays_hours" write:"admin" default:"[24,72,168]"`
	AfterLastRetry Ending  `attr:"after_last_retry" write:"admin" default:"deactivate" rule:"oneof=deactivate|cancel|skip|hold"`
}

// Arrear returns how the unpaid renewal stands.
func (s *Subscription) Arrear() Arrear {
	return Arrear{Declines: max(s.Declines, s.PausedDeclines), RetryAt: s.NextRetryAt, GiveUpAt: s.GiveUpAt, Remedy: s.Remedy, Barred: s.Barred, Untold: s.Untold}
}

// FallBehind makes the subscription past due, with its renewal standing so.
func (s *Subscription) FallBehind(a Arrear) {
	s.setArrear(a)
	s.PastDue, s.PausedDeclines = true, 0
}

func (s *Subscription) setArrear(a Arrear) {
	s.Declines, s.NextRetryAt, s.GiveUpAt, s.Remedy, s.Barred, s.Untold = a.Declines, a.RetryAt, a.GiveUpAt, a.Remedy, a.Barred, a.Untold
}

// Declined makes the subscription past due, and sets the next retry unless only
// the customer can help. It reports false if there is no retry left.
func (s *Subscription) Declined(terms Dunning, v Verdict, now time.Time) bool {
	a := s.Arrear()
	s.Declines, s.PausedDeclines = a.Declines, 0
	if !a.Declined(terms, v, now) {
		return false
	}
	s.FallBehind(a)
	return true
}

// RetryAfresh makes a retry due now, with every later one still to come.
func (s *Subscription) RetryAfresh(now time.Time) { s.FallBehind(Arrear{RetryAt: now}) }

// RetryDue reports whether the unpaid order should be charged again.
func (s *Subscription) RetryDue(now time.Time) bool { return Reached(s.NextRetryAt, now) }

// StopRetrying ends the retries. A charge that is in flight still holds the next cycle back.
func (s *Subscription) StopRetrying() {
	s.setArrear(Arrear{})
	s.PastDue = false
}

// CloseCycle lets the next cycle start, now that this one's order is paid or given up.
func (s *Subscription) CloseCycle() {
	s.StopRetrying()
	s.UnpaidOrderID, s.NewCard, s.Moved, s.StoodBack, s.DeclinedCards = "", false, false, false, nil
}

// charging reports whether the first charge of a cycle is still without an answer.
func (s *Subscription) charging() bool { return s.UnpaidOrderID != "" && !s.PastDue }

// DeclinedCard is a card that has been declined for what a subscription owes now. It goes by its token, as several wallet entries can have that.
type DeclinedCard struct {
	Token string `json:"token"`
	// Barred is true if the bank has said not to try it again.
	Barred bool `json:"barred,omitempty"`
}

// DeclinedOn returns what is known of the card with a token, or nil if that has not been declined.
func (s *Subscription) DeclinedOn(token string) *DeclinedCard {
	if i := slices.IndexFunc(s.DeclinedCards, func(card DeclinedCard) bool { return card.Token == token }); i >= 0 {
		return &s.DeclinedCards[i]
	}
	return nil
}

// NoteDecline remembers that the card with a token has been declined.
func (s *Subscription) NoteDecline(token string, v Verdict) {
	s.ForgetDecline(token)
	if token != "" {
		s.DeclinedCards = append(s.DeclinedCards, DeclinedCard{Token: token, Barred: v.Says(CodeDoNotRetry)})
	}
}

// ForgetDecline has a card count as new, as its bank has renewed it or its customer has confirmed it.
func (s *Subscription) ForgetDecline(token string) {
	s.DeclinedCards = slices.DeleteFunc(s.DeclinedCards, func(card DeclinedCard) bool { return card.Token == token })
}

// triesADay is how often in 24 hours a customer can have a declined card tried again.
const triesADay = 3

// CountTry counts a customer's own retry, or says that they have had enough for now, blaming field.
func (s *Subscription) CountTry(field string, now time.Time) error {
	const day = 24 * time.Hour
	s.TriedAt = slices.DeleteFunc(s.TriedAt, func(at time.Time) bool { return now.Sub(at) >= day })
	if len(s.TriedAt) >= triesADay {
		refusal := problem.New(problem.TooManyRequests, "the payment has been tried %d times in a day; try again tomorrow, or use another card", triesADay).At(field)
		refusal.RetryAfter = s.TriedAt[0].Add(day).Sub(now)
		return refusal
	}
	s.TriedAt = append(s.TriedAt, now)
	return nil
}
