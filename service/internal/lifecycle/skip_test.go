package lifecycle

import (
	"strings"
	"testing"

	ct "rondo/service/internal/change/changetest"
)

func TestASkipSaysWhichRunItPassedOver(t *testing.T) {
	shop := ct.NewShop(t)
	s, _ := shop.Subscribe("sub")
	c := shop.Begin()
	s = ct.In(c, s)
	ct.Must(t, Skip(c, s))
	ct.Want(t, "next run", s.NextRunAt, ct.At("2027-06-01 09:00"))
	_, cause, _ := strings.Cut(c.TakeEvents()[0].Event.Message, ": ")
	ct.Want(t, "history", cause, "the one at 2027-05-01T09:00:00.000Z")
}
