package tests

import (
	"testing"

	"rondo/resources"
	"rondo/service/unit"
)

var halfOff = fields{"text": "Too expensive", "offer": "discount", "percentage": 50, "orders_count": 2}

func teas(quantity int64) line { return item("TEA", quantity, 3000, "monthly") }

// discountShop has Ada as a customer, and offers her a discount.
func discountShop(t *testing.T, terms fields) (*shop, *user) {
	s := cancellingShop(t)
	ada, _ := s.customer("ada@example.com")
	s.Update(s.Model, fields{"cancellation_reasons": []fields{terms}})
	return s, ada
}

func (s *shop) wantNextTotals(sub *resource, totals string) {
	s.t.Helper()
	want := words(totals)
	equal(s.t, "the next totals", column(s.of(sub, "upcoming_runs")[:len(want)], "total_amount_cents"), want)
}

func TestADiscountEndsWithTheOfflineOrderThatSetItsLimit(t *testing.T) {
	s, ada := discountShop(t, fields{"text": "Too expensive", "offer": "discount", "percentage": 100, "orders_count": 1})
	sub := s.subscribe(teas(100))
	ada.Update(ada.offered(sub, "Too expensive"), accept)
	s.Update(s.One(sub.Path()+"/source_order"), fields{"_cancel": true})
	ada.Update(sub, fields{"_run_now": true})
	has(t, s.lastOrder(sub), "total_amount_cents=300000")
	s.verified()

	s.tamper(func(u *unit.Unit) { unit.Get[*resources.Subscription](u, sub.ID).OfferDiscount.Most = 300000 })
	output, _ := s.run("verify")
	mentions(t, output, "has a discount of up to 300000, but what stays paid of orders/"+s.One(sub.Path()+"/source_order").ID+" allows 0")
}

func TestADiscountsLimitFollowsRefundsAndDisputes(t *testing.T) {
	s, ada := discountShop(t, halfOff)
	s.Update(s.takeCards().record, fields{"partial_refunds": true})
	sub := s.subscribe(teas(20))
	paid := s.Update(s.One(sub.Path()+"/source_order"), fields{"_approve_and_capture": true})
	s.Update(paid, fields{"_refund": true, "_refund_amount_cents": 100})
	has(t, ada.Update(ada.offered(sub, "Too expensive"), accept), "max_discount_amount_cents=29950")

	s.Update(paid, fields{"_refund": true, "_refund_amount_cents": 56900})
	s.wantNextTotals(sub, "58500 58500 60000")
	dispute := s.Create("disputes", fields{"order": paid})
	s.Update(sub, fields{"_activate": true})
	s.wantNextTotals(sub, "60000")
	s.Update(dispute, fields{"status": "won"})
	mentions(t, s.fresh(sub).Text("offer_discount"), "max_discount_amount_cents:1500 ")
	s.Update(paid, fields{"_refund": true})
	s.wantNextTotals(sub, "60000")
	s.verified()
}

func TestADiscountIsOfferedForTheSeatsThatStayPaid(t *testing.T) {
	s, ada := discountShop(t, halfOff)
	s.takeCards()
	s.service("DESK", fields{"unit_amount_cents": 3000})
	sub := s.subscribe(planned("DESK", 4))
	ada.Update(s.itemOf(sub), fields{"quantity": 3, "_prorate": true})
	has(t, ada.offered(sub, "Too expensive"), "max_discount_amount_cents=4500")
}

func TestAPercentageIsOfAPriceThatHasRisenByItself(t *testing.T) {
	s, ada := discountShop(t, halfOff)
	s.Update(s.Model, fields{"price_policy": "current"})
	sub := s.subscribe(teas(1))
	s.Update(s.One("/api/prices?filter[q][sku_code_eq]=TEA"), fields{"amount_cents": 4000})
	ada.Update(ada.offered(sub, "Too expensive"), accept)
	s.wantNextTotals(sub, "2000 2000 4000")
}

func TestAPercentageIsOfThePriceAfterAnIntroductoryOne(t *testing.T) {
	s, ada := discountShop(t, halfOff)
	s.plan("BOX", fields{"unit_amount_cents": 1000, "length": 2, "next_plan": s.plan("BOX", fields{"unit_amount_cents": 3000})})
	sub := s.subscribe(planned("BOX", 1))
	ada.Update(ada.offered(sub, "Too expensive"), accept)
	s.wantNextTotals(sub, "500 1500 3000")
}

func TestAPercentageIsOfAHooksPrice(t *testing.T) {
	s, _ := discountShop(t, halfOff)
	s.hookUp("before_run_url").saysLines(`{"sku_code":"TEA","unit_amount_cents":5000}`)
	sub := s.subscribe(teas(1))
	s.advanceTo("2027-02-01")
	has(t, s.Update(s.offered(sub, "Too expensive"), accept), "max_discount_amount_cents=2500 amount_may_change=true")
	s.advanceTo("2027-05-01")
	s.wantBilled(sub, "3000 5000 2500 2500 5000")
	s.verified()
}

func TestAnOffersDiscountComesAfterTheShopsAmounts(t *testing.T) {
	s, ada := discountShop(t, halfOff)
	s.Create("subscription_discounts", fields{"amount_cents": 1000, "currency_code": "USD"})
	s.Create("subscription_discounts", fields{"amount_cents": 2000, "currency_code": "USD", "from_installment": 3, "to_installment": 3})
	sub := s.subscribe(teas(1))
	ada.Update(ada.offered(sub, "Too expensive"), accept)
	s.advanceTo("2027-05-01")
	s.wantBilled(sub, "2000 1000 0 1000 2000")
	s.verified()
}
