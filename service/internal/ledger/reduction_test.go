package ledger

import (
	"testing"

	"rondo/resources"
	"rondo/resources/pricing"
	ct "rondo/service/internal/change/changetest"
)

func TestMain(m *testing.M) { ct.Main(m) }

func TestWhichDiscountsTheSecondOrderTakes(t *testing.T) {
	type discount = resources.Discount
	two, three := new(int64(2)), new(int64(3))
	yesterday := ct.At("2027-04-20 09:00")
	for _, row := range []struct {
		story    string
		discount *discount
		// claimed is true if the first order took it.
		claimed bool
		off     int64
	}{
		{"one that applies by itself", &discount{}, false, 150},
		{"only once, if the subscription has it too", &discount{}, true, 150},
		{"not after it has expired", &discount{ExpiresAt: yesterday}, false, 0},
		{"one from the second order on", &discount{From: two}, false, 150},
		{"not one from the third", &discount{From: three}, false, 0},
		{"not one for another product", &discount{SKUID: "tea"}, false, 0},
		{"not one for another frequency", &discount{Frequency: "weekly"}, false, 0},
		{"not a limited one that the first order did not take", &discount{UsageLimit: three}, false, 0},
		{"not a coupon without a range", &discount{Code: "HELLO"}, true, 0},
		{"a coupon for two orders, even after it has expired", &discount{Code: "HELLO", To: two, ExpiresAt: yesterday}, true, 150},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			row.discount.Percentage = new(int64(10))
			ct.Add(shop, "offer", row.discount)
			s, item := shop.Subscribe("sub")
			if row.claimed {
				s.DiscountIDs = []string{"offer"}
			}
			o, lines := s.TargetOrder(), []*resources.LineItem{item.LineItem()}
			ct.Must(t, o.Reprice(lines, pricing.Terms{Reductions: Reductions(shop.Begin(), s, lines)}))
			ct.Want(t, "off 1500", -o.Discount, row.off)
		})
	}
}

func TestInASharedOrderDiscountsAndCreditAreForASubscriptionsOwnLines(t *testing.T) {
	shop := ct.NewShop(t)
	ct.Add(shop, "coupon", &resources.Discount{Code: "HELLO", Amount: new(int64(300)), From: new(int64(1))})
	_, others := shop.Subscribe("other")
	s, own := shop.Subscribe("sub")
	s.Credit, s.DiscountIDs = 2000, []string{"coupon", "deleted"}
	got := Reductions(shop.Begin(), s, []*resources.LineItem{others.LineItem(), own.LineItem()})
	ct.Want(t, "reductions", got, []pricing.Reduction{{Amount: 300, Lines: []int{1}}, {Amount: 2000, Credit: true, Lines: []int{1}}})
}

func TestAnAmountIsHadOnceThoughAGatewayHasSetTheTotal(t *testing.T) {
	s, item := ct.NewShop(t).Subscribe("sub")
	o, lines := s.TargetOrder(), []*resources.LineItem{item.LineItem()}
	ct.Must(t, o.Reprice(lines, pricing.Terms{Reductions: []pricing.Reduction{{Amount: 300, Lines: []int{0}}}}))
	o.Book(resources.Totals{Amount: 1080}, lines)
	ct.Want(t, "the line's total", lines[0].Total, 1080)
	ct.Want(t, "what it has had", amountsHad(s, nil, lines), 300)
}
