package resources

import (
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"rondo/resources/problem"
	"rondo/resources/schema"
)

// at reads a time in UTC such as "2027-01-31 09:00", with or without seconds. "" is the zero time.
// 1 January 2027 is a Friday; 1 February and 1 March are Mondays.
func at(text string) time.Time {
	if text == "" {
		return time.Time{}
	}
	layout := time.DateTime[:min(len(text), len(time.DateTime))]
	t, err := time.Parse(layout, text)
	if err != nil {
		panic(err)
	}
	return t
}

// newModel returns the default terms, with monthly and weekly on offer.
func newModel() *SubscriptionModel {
	m := schema.New[*SubscriptionModel]()
	m.Frequencies = []string{"monthly", "weekly"}
	return m
}

// monthly returns an active subscription that began with an order at anchor, and is paid up to its next run.
func monthly(anchor, nextRun string) *Subscription {
	s := schema.New[*Subscription]()
	s.ID, s.Number, s.SourceOrderID = "sub", "1001", "first-order"
	s.Status, s.Frequency = Active, "monthly"
	s.StartsAt, s.Anchor = at(anchor), at(anchor)
	s.NextRunAt, s.PaidThroughAt = at(nextRun), at(nextRun)
	return s
}

// dueInFebruary returns a monthly subscription from 1 January that next runs on 1 February at 09:00, after some changes.
func dueInFebruary(changes ...change) *Subscription {
	s := monthly("2027-01-01 09:00", "2027-02-01 09:00")
	for _, apply := range changes {
		apply(s)
	}
	return s
}

// change is something that has happened to a subscription before a story starts.
type change func(*Subscription)

func withStatus(status Status) change { return func(s *Subscription) { s.Status = status } }
func cancelsAt(when string) change    { return func(s *Subscription) { s.CancelAt = at(when) } }
func expiresAt(when string) change    { return func(s *Subscription) { s.ExpiresAt = at(when) } }
func pausesAt(when string) change     { return func(s *Subscription) { s.PauseAt = at(when) } }
func resumesAt(when string) change    { return func(s *Subscription) { s.ResumeAt = at(when) } }
func runsLeft(n int64) change         { return func(s *Subscription) { s.RunsRemaining = &n } }

func announced(s *Subscription)    { s.NoticeFor = s.NextRunAt }
func beingCharged(s *Subscription) { s.UnpaidOrderID = "renewal" }

func stopped(reason Reason) change {
	return func(s *Subscription) { s.Status, s.StatusReason = Inactive, reason }
}

// pastDue leaves a declined order, to be retried at a time or, with "", never.
func pastDue(retry string) change {
	return func(s *Subscription) {
		s.UnpaidOrderID, s.PastDue, s.Declines, s.NextRetryAt = "renewal", true, 1, at(retry)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantEqual[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	diff := cmp.Diff(want, got)
	if diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func wantTime(t *testing.T, what string, got time.Time, want string) {
	t.Helper()
	if !got.Equal(at(want)) {
		t.Errorf("%s: got %s, want %q", what, got, want)
	}
}

// wantRefusal checks for exactly one problem, whose text starts with want: "field - reason". With "" it checks for no error.
func wantRefusal(t *testing.T, err error, want string) {
	t.Helper()
	if want == "" {
		must(t, err)
		return
	}
	if len(problem.Of(err)) != 1 || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got %v, want one refusal that starts with %q", err, want)
	}
}

// wantRuns checks the next run and those after it. It leaves the subscription as it was.
func wantRuns(t *testing.T, s *Subscription, m *SubscriptionModel, want ...string) {
	t.Helper()
	ahead := *s
	var got []string
	for range want {
		got = append(got, ahead.NextRunAt.Format("2006-01-02 15:04"))
		_, err := ahead.OpenCycle(m, ahead.NextRunAt)
		must(t, err)
	}
	wantEqual(t, "runs", got, want)
}
