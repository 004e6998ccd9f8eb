package messages

import (
	"testing"
	"time"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func TestAnEmailIsOneWorkersUntilItsLeaseLapses(t *testing.T) {
	shop := ct.NewShop(t)
	e := ct.Add(shop, "email", &resources.Email{Letter: resources.AlertLetter, Status: "pending"})
	take := func() (*lease, int) {
		l, taken := newLease(shop.Shop, []string{e.ID}), 0
		shop.Do(func(c *change.Change) { taken = len(l.take(c, builtIn(t), nil)) })
		return l, taken
	}
	first, _ := take()
	for range 3 {
		shop.Now = shop.Now.Add(leaseLife - time.Second)
		_, taken := take()
		ct.Want(t, "taken by a second worker", taken, 0)
		ct.Must(t, first.commit(t.Context(), leaseLife))
	}
	ct.Want(t, "the first holds it", first.holds(e.ID), true)

	shop.Now = shop.Now.Add(leaseLife)
	_, taken := take()
	ct.Want(t, "taken once it has lapsed", taken, 1)
	ct.Must(t, first.commit(t.Context(), leaseLife))
	ct.Want(t, "the first holds it still", first.holds(e.ID), false)
}
