package changetest

import (
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// The answers of a gateway.
var (
	Yes     = resources.Verdict{Outcome: resources.Succeeded, Token: "tx_1"}
	NoFunds = resources.Verdict{Outcome: resources.Declined, Code: "insufficient_funds", Message: "Not enough funds"}
)

// At reads a time in UTC such as "2027-01-31 09:00", with or without seconds. "" is the zero time.
func At(text string) time.Time {
	if text == "" {
		return time.Time{}
	}
	t, err := time.Parse(time.DateTime[:min(len(text), len(time.DateTime))], text)
	if err != nil {
		panic(err)
	}
	return t
}

// Events returns the names of the events that a change has emitted since it was last asked.
func Events(c *change.Change) (names []string) {
	for _, n := range c.TakeEvents() {
		names = append(names, n.Event.Name)
	}
	return names
}

// Emails returns the names of the emails that have been committed, oldest first.
func (s *Shop) Emails() (names []string) {
	for _, e := range unit.Every[*resources.Email](s.Begin()) {
		names = append(names, e.Letter)
	}
	return names
}

// Must ends the test on an error.
func Must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Want checks that two values are equal.
func Want[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// WantEvents checks Events.
func WantEvents(t *testing.T, c *change.Change, want ...string) {
	t.Helper()
	Want(t, "events", Events(c), want)
}

// WantRefusal checks for exactly one problem, whose text starts with want: "field - reason". With "" it checks for no error.
func WantRefusal(t *testing.T, err error, want string) {
	t.Helper()
	if want == "" {
		Must(t, err)
	} else if len(problem.Of(err)) != 1 || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got %v, want one refusal that starts with %q", err, want)
	}
}
