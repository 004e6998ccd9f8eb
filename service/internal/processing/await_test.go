package processing

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestWhatARequestToPlaceIsTold(t *testing.T) {
	for _, row := range []struct {
		story string
		order *resources.Order
		open  *resources.PaymentAttempt
		want  string
	}{
		{"it is placed", &resources.Order{PlacedAt: ct.At("2027-04-21")}, nil, ""},
		{"a callback is promised", &resources.Order{}, &resources.PaymentAttempt{ActionID: "act_17"}, ""},
		{"it was declined", &resources.Order{Refusal: "Not enough funds"}, nil, "_place - Not enough funds"},
		{"it was cancelled meanwhile", &resources.Order{Status: resources.OrderCancelled}, nil, "_place - the order is cancelled"},
		{"there is no clear answer", &resources.Order{}, &resources.PaymentAttempt{}, "the payment gateway has not given a clear answer yet"},
	} {
		t.Run(row.story, func(t *testing.T) {
			ct.WantRefusal(t, shortfall(row.order, row.open, "_place", "_place"), row.want)
		})
	}
}
