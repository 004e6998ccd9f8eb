package resources

import "testing"

func TestBatchesOfCallsStayWithinAGatewaysLimits(t *testing.T) {
	for _, c := range []struct {
		story  string
		limits Limits
		want   Width
	}{
		{"Stripe's defaults", Limits{AtOnce: 20, PerSecond: 20}, Width{Size: 20, Batches: 1}},
		{"an external gateway's defaults", Limits{AtOnce: 1000, PerSecond: 2500}, Width{Size: 100, Batches: 10}},
		{"the rate is the smaller limit", Limits{AtOnce: 1000, PerSecond: 5}, Width{Size: 5, Batches: 1}},
		{"one more than a batch holds", Limits{AtOnce: 101, PerSecond: 2500}, Width{Size: 50, Batches: 2}},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "width", c.limits.Width(), c.want)
		})
	}
}

func TestEachOperationHasItsOwnEndpoint(t *testing.T) {
	g := &ExternalGateway{AuthorizeURL: "/hold", CaptureURL: "/take", VoidURL: "/release", RefundURL: "/return"}
	for op, want := range map[Operation]string{Authorizing: "/hold", Capturing: "/take", Voiding: "/release", Refunding: "/return", Tokenizing: ""} {
		wantEqual(t, string(op), g.URL(op), want)
	}
}
