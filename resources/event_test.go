package resources

import (
	"testing"

	"rondo/resources/schema"
)

func TestAnEventTellsWhatHappened(t *testing.T) {
	for _, c := range []struct {
		story               string
		subject             schema.Record
		verb, name, message string
	}{
		{"an order by its number", &Order{Number: "7"}, "place", "orders.place", "Order 7 was placed"},
		{"a subscription by its number", dueInFebruary(), "skip", "order_subscriptions.skip", "Subscription 1001 skipped a run"},
		{"a run, which has none", &Run{}, "abort", "recurring_order_copies.abort", "Run was missed"},
	} {
		t.Run(c.story, func(t *testing.T) {
			e := NewEvent(c.subject, c.verb, "system")
			wantEqual(t, "name", e.Name, c.name)
			wantEqual(t, "message", e.Message, c.message)
		})
	}
}
