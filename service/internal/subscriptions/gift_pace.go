package subscriptions

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
)

// judgePace keeps gifts that have no count, and outlast all that is paid for, from coming sooner or more often than the shop had them.
// A hook or a gateway may still put a price on them.
func judgePace(c *change.Change, s, was *resources.Subscription, after company) *problem.Problem {
	if model := catalogue.ModelOf(c, s); model != nil && model.BeforeRunURL != "" || payments.SetsTotal(c, s.PaymentMethodID) {
		return nil
	}
	alone, withoutSpare := after.alone(isSpareMeter).longest(), after.alone(isSpare).longest()
	switch {
	case hurries(s, was, alone), alone == forever && s.Ask.RunNow:
		return problem.New(problem.Unauthorized, "this subscription is a gift, so only the shop can make it come sooner or more often")
	case hurries(s, was, withoutSpare):
		slices.DeleteFunc(slices.Clone(after), isSpareMeter).needAll() // Taking them away again would leave the gift at this pace.
	case isEndless(withoutSpare) && !schedule.Same(s.Frequency, was.Frequency):
		s.SlowedFrom, s.SlowedTo = givenFrequency(was), s.Frequency
	}
	return nil
}

// isEndless is true of a gift's lone runs even if a few paid runs come first.
func isEndless(alone int64) bool { return alone > forever/2 }

// hurries reports whether an edit speeds up gifts that come alone for some runs.
func hurries(s, was *resources.Subscription, alone int64) bool {
	early := !s.NextRunAt.IsZero() && s.NextRunAt.Before(was.NextRunAt) && s.NextRunAt.Before(was.PaidThroughAt)
	return alone == forever && early || isEndless(alone) && schedule.MoreOften(s.Frequency, givenFrequency(was))
}

// givenFrequency is the one that a subscription had before its customer slowed it, unless the shop has set another since.
func givenFrequency(s *resources.Subscription) string {
	if s.SlowedFrom != "" && schedule.Same(s.SlowedTo, s.Frequency) {
		return s.SlowedFrom
	}
	return s.Frequency
}
