package resources

import (
	"strings"
	"time"

	"rondo/resources/problem"
	"rondo/resources/schema"
)

// Anonymized stands in a text that has been erased, and cannot be null.
const Anonymized = "anonymized"

// anonymousDomain can never receive mail.
const anonymousDomain = "@anonymized.invalid"

// Anonymization is how far the erasure of a customer has come.
type Anonymization struct {
	// Status is requested or completed.
	Status      string `json:"status"`
	RequestedAt string `json:"requested_at"`
	CompletedAt string `json:"completed_at,omitempty"`
}

// Leaving reports whether the customer is being erased, or has been. A nil one is not.
func (c *Customer) Leaving() bool { return c != nil && c.Anonymization != nil }

// CheckStaying refuses, blaming a field, to add anything to a customer who is leaving.
func (c *Customer) CheckStaying(field string) *problem.Problem {
	if c.Leaving() {
		return problem.Invalid(field, "the customer has been anonymized, which is final")
	}
	return nil
}

// RequestAnonymization hands the customer to the workers.
func (c *Customer) RequestAnonymization(now time.Time) {
	c.Anonymization = &Anonymization{Status: "requested", RequestedAt: schema.FormatTime(now)}
	c.DueAt, c.PasswordHash = AtOnce, ""
}

// CompleteAnonymization notes that nothing is left to erase.
func (c *Customer) CompleteAnonymization(now time.Time) {
	c.Anonymization.Status, c.Anonymization.CompletedAt, c.DueAt = "completed", schema.FormatTime(now), time.Time{}
}

// AnonymousEmail returns the address that takes the place of a customer's own.
func AnonymousEmail(customerID string) string { return strings.ToLower(customerID) + anonymousDomain }

// IsAnonymous reports whether an address is one of those.
func IsAnonymous(email string) bool { return strings.HasSuffix(email, anonymousDomain) }

// ErasedValue returns what a personal field that has a value holds once its customer is erased.
func ErasedValue(f *schema.Field, customerID string) any {
	switch f.Personal {
	case schema.Blanked:
		return Anonymized
	case schema.Readdressed:
		return AnonymousEmail(customerID)
	}
	return nil
}

// Trace remembers a record that was a customer's, and has been deleted or has passed to another. Its events can still tell of them.
type Trace struct {
	schema.Base
	CustomerID string `db:"customer_id"`
	RecordID   string `db:"record_id"`
	// PassedOn is true if it went to another, whose are all its events after this trace.
	PassedOn bool `db:"passed_on"`
}

// Traces declares Trace.
var Traces = schema.Declare[*Trace](schema.Kind{Type: "traces", Indexes: []schema.Index{schema.By("customer_id")}})

// Kind implements schema.Record.
func (*Trace) Kind() *schema.Kind { return Traces }
