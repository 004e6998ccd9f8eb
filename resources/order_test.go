package resources

import "testing"

func TestAnOrdersFulfillmentStatus(t *testing.T) {
	for _, c := range []struct {
		story string
		order Order
		want  string
	}{
		{"an empty cart", Order{Status: OrderDraft}, "unfulfilled"},
		{"only downloads", Order{Status: OrderApproved, PaymentStatus: Paid, SKUsCount: 1}, "not_required"},
		{"approved, but not captured", Order{Status: OrderApproved, PaymentStatus: Authorized, SKUsCount: 1, Ships: true}, "unfulfilled"},
		{"approved and paid", Order{Status: OrderApproved, PaymentStatus: Paid, SKUsCount: 1, Ships: true}, "in_progress"},
		{"approved and free", Order{Status: OrderApproved, PaymentStatus: Free, SKUsCount: 1, Ships: true}, "in_progress"},
		{"free, but not approved", Order{Status: OrderPlaced, PaymentStatus: Free, SKUsCount: 1, Ships: true}, "unfulfilled"},
	} {
		t.Run(c.story, func(t *testing.T) {
			c.order.Derive()
			wantEqual(t, "fulfillment", c.order.FulfillmentStatus, c.want)
		})
	}
}
