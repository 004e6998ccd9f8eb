package orders

import (
	"testing"

	"rondo/resources"
	"rondo/service/access"
	ct "rondo/service/internal/change/changetest"
)

func TestOnlyAnOrderWithMoneyToAskAGatewayForWaits(t *testing.T) {
	for _, row := range []struct {
		story, method string
		total         int64
		placed        bool
		status        resources.PaymentStatus
	}{
		{"paid by card", "card", 1500, false, resources.Unpaid},
		{"paid by wire", "wire", 1500, true, resources.Authorized},
		{"free", "card", 0, true, resources.Free},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			o, _ := shop.Cart()
			o.PaymentMethodID, o.TotalWithTaxes = row.method, row.total
			c := shop.Begin()
			o = ct.In(c, o)
			_, placed := Charge(c, o).(Placed)
			ct.Want(t, "placed", placed, row.placed)
			ct.Want(t, "waits", o.Paying(), !row.placed)
			ct.Want(t, "payment status", o.PaymentStatus, row.status)
		})
	}
}

func TestACartThatCannotBePlacedIsNotCharged(t *testing.T) {
	type order = resources.Order
	type line = resources.LineItem
	for _, row := range []struct {
		story   string
		arrange func(*ct.Shop, *order, *line)
		want    string
	}{
		{"coffee has sold out", func(shop *ct.Shop, _ *order, _ *line) { shop.Stock.Quantity = 0 }, "line_items - COFFEE is out of stock"},
		{"it is sold only by subscription", func(shop *ct.Shop, _ *order, _ *line) { shop.Coffee.SubscriptionOnly = true }, "line_items - COFFEE is sold only by subscription"},
		{"the order is cancelled", func(_ *ct.Shop, o *order, _ *line) { o.Status = resources.OrderCancelled }, "_place - the order is cancelled"},
		{"its customer is deleted", func(_ *ct.Shop, o *order, _ *line) { o.CustomerID = "gone" }, "customer - the order's customer has been deleted"},
		{"its shipping method is disabled", func(shop *ct.Shop, o *order, _ *line) {
			o.ShippingMethodID = "post"
			ct.Add(shop, "post", &resources.ShippingMethod{Name: "Post"}).DisabledAt = shop.Now
		}, `shipping_method - the shipping method "Post" is disabled`},
		{"its coupon is used up", func(shop *ct.Shop, o *order, _ *line) {
			o.CouponCode = "LAST"
			ct.Add(shop, "", &resources.Discount{Code: "LAST", UsageLimit: new(int64(1)), UsageCount: 1})
		}, `coupon_code - "LAST" has been used up`},
		{"an add-on stands alone", func(shop *ct.Shop, _ *order, l *line) {
			shop.PutOn(&l.Goods, shop.Plan("extra", shop.Coffee, 500))
			shop.Plan("box", shop.SKU("BOX", 3000), 3000).AddOnIDs = []string{"extra"}
		}, "line_items - COFFEE is an add-on"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			o, l := shop.Cart()
			row.arrange(shop, o, l)
			c := shop.Begin()
			o = ct.In(c, o)
			_, err := Place(c, o)
			ct.WantRefusal(t, err, row.want)
			ct.Want(t, "paying", o.Paying(), false)
		})
	}
}

func TestPlacingAnOrderAgainChargesNothing(t *testing.T) {
	shop := ct.NewShop(t)
	o, _ := shop.Cart()
	c, o := place(t, shop, o)
	answer(c, o, ct.Yes)
	news, err := Place(c, o)
	ct.Must(t, err)
	wantNews(t, news, nil)
	ct.Want(t, "paying", o.Paying(), false)
}

func TestAShopperGetsOneFreeAddOnForEachUnit(t *testing.T) {
	for _, row := range []struct {
		story   string
		who     access.Caller
		coffees int64
		want    string
	}{
		{"Ada takes one free coffee with one box", ct.Ada, 1, ""},
		{"she takes two", ct.Ada, 2, "line_items - COFFEE is a free add-on"},
		{"the merchant gives her two", ct.Merchant, 2, ""},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			o, coffee := shop.Cart()
			coffee.Quantity = row.coffees
			shop.PutOn(&coffee.Goods, shop.Plan("free", shop.Coffee, 0))
			box := shop.SKU("BOX", 3000)
			shop.Plan("box", box, 3000).AddOnIDs = []string{"free"}
			shop.Line(box, 3000).PlanID = "box"
			c := shop.BeginAs(row.who)
			_, err := Place(c, ct.In(c, o))
			ct.WantRefusal(t, err, row.want)
		})
	}
}
