package resources

import "testing"

func TestTriggersWaitOnceEachInTheOrderThatTheyAreTaken(t *testing.T) {
	o := &Order{}
	o.Queue([]string{"_create_subscriptions", "_cancel", "_place"})
	o.Queue([]string{"_refund", "_capture", "_place", "_approve"})
	wantEqual(t, "waiting", o.Waiting, []string{"_place", "_approve", "_capture", "_refund", "_cancel", "_create_subscriptions"})
}

func TestDroppingTheLastTriggerLeavesNull(t *testing.T) {
	o := &Order{Waiting: []string{"_place"}}
	o.Drop("_place")
	wantEqual(t, "waiting", o.Waiting, nil)
}

func TestARefusedPaymentDropsWhatDependedOnIt(t *testing.T) {
	for _, c := range []struct {
		story         string
		op            Operation
		waiting, want []string
	}{
		{"a declined card leaves only the cancellation", Authorizing,
			[]string{"_place", "_save_payment_source_to_customer_wallet", "_approve", "_approve_and_capture", "_capture", "_refund", "_cancel", "_create_subscriptions"},
			[]string{"_cancel"}},
		{"a declined capture still lets subscriptions start", Capturing,
			[]string{"_approve_and_capture", "_capture", "_refund", "_create_subscriptions"}, []string{"_create_subscriptions"}},
		{"a declined void stops the cancellation", Voiding, []string{"_cancel"}, nil},
		{"a declined refund stops the cancellation too", Refunding, []string{"_refund", "_cancel"}, nil},
	} {
		t.Run(c.story, func(t *testing.T) {
			o := &Order{Waiting: c.waiting}
			o.Refused(c.op, "Not today")
			wantEqual(t, "waiting", o.Waiting, c.want)
			wantEqual(t, "refusal", o.Refusal, "Not today")
		})
	}
}

func TestWhichTriggersAnOrderHasCarriedOut(t *testing.T) {
	then := at("2027-01-15 09:00")
	for _, c := range []struct {
		story string
		order Order
		want  []string
	}{
		{"a cart", Order{Status: OrderPending, PaymentStatus: Unpaid}, nil},
		{"placed with subscriptions", Order{Status: OrderPlaced, PaymentStatus: Authorized, PlacedAt: then, SubscriptionCreatedAt: then},
			[]string{"_place", "_create_subscriptions"}},
		{"paid", Order{Status: OrderApproved, PaymentStatus: Paid, PlacedAt: then, ApprovedAt: then},
			[]string{"_place", "_approve", "_approve_and_capture", "_capture"}},
		{"refunded and cancelled", Order{Status: OrderCancelled, PaymentStatus: Refunded, PlacedAt: then, ApprovedAt: then},
			[]string{"_place", "_approve", "_approve_and_capture", "_capture", "_refund", "_cancel"}},
	} {
		t.Run(c.story, func(t *testing.T) {
			var done []string
			for _, trigger := range []string{"_place", "_approve", "_approve_and_capture", "_capture", "_refund", "_cancel", "_create_subscriptions"} {
				if c.order.Did(trigger) {
					done = append(done, trigger)
				}
			}
			wantEqual(t, "done", done, c.want)
		})
	}
}
