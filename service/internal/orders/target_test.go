package orders

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/payments"
)

func TestTheDeclineOfARenewalsChargeIsNewsForItsSubscription(t *testing.T) {
	shop := ct.NewShop(t)
	s, item := shop.Subscribe("sub")
	c := shop.Begin()
	d := Draft{s.TargetOrder(), []*resources.LineItem{item.LineItem()}}
	ct.Must(t, Price(c, d.Order, d.Lines))
	Create(c, d, s)
	wantNews(t, ChargeRenewal(c, d.Order), nil)
	ct.Want(t, "the card charged", payments.CardSourceOf(c, d.Order).Card().Token, "tok_visa")
	wantNews(t, answer(c, d.Order, ct.NoFunds), RenewalDeclined{Order: d.Order, Verdict: ct.NoFunds})
}
