package ledger

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestAnOrderThatIsNeverPaidGivesBackTheUsageAndCreditThatItTook(t *testing.T) {
	shop := ct.NewShop(t)
	s, item := shop.Subscribe("sub")
	s.Credit = 500
	shop.Meter(item, 30)
	c := shop.Begin()
	s, item = ct.In(c, s), ct.In(c, item)
	line := item.LineItem()
	line.Credit = 300

	Bill(c, line)
	ct.Want(t, "usage once billed", item.Usage, 0)
	ct.Want(t, "credit once billed", s.Credit, 200)

	item.Usage += 5
	Unbill(c, &resources.Order{}, line)
	ct.Want(t, "usage, with 5 reported meanwhile", item.Usage, 35)
	ct.Want(t, "credit", s.Credit, 500)
}
