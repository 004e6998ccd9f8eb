package subscriptions

import (
	"fmt"
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/unit"
)

// placedOrder adds an order of one monthly coffee that has been paid by wire.
func placedOrder(shop *ct.Shop) (*resources.Order, *resources.LineItem) {
	o, line := shop.Cart()
	o.Status, o.PaymentMethodID, line.Frequency = resources.OrderPlaced, "wire", "monthly"
	return o, line
}

func TestWhichSubscriptionsAnOrderMakesHoweverOftenItIsAsked(t *testing.T) {
	type line = resources.LineItem
	for _, row := range []struct {
		story   string
		arrange func(*ct.Shop, *resources.Order, *line)
		want    []string
	}{
		{"one from a month after the order", func(*ct.Shop, *resources.Order, *line) {}, []string{"active, 1500, next 21 May"}},
		{"one for each frequency, and none for a line bought once", func(shop *ct.Shop, _ *resources.Order, _ *line) {
			shop.Line(shop.SKU("TEA", 900), 900).Frequency = "weekly"
			shop.Line(shop.SKU("MUG", 700), 700)
		}, []string{"active, 1500, next 21 May", "active, 900, next 28 Apr"}},
		{"a draft without auto_activate", func(shop *ct.Shop, _ *resources.Order, _ *line) { shop.Model.AutoActivate = false }, []string{"draft, 1500, next 21 May"}},
		{"a pending one until its card is saved", func(_ *ct.Shop, o *resources.Order, _ *line) { o.PaymentMethodID = "card" }, []string{"pending, 1500, next 21 May"}},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			o, l := placedOrder(shop)
			row.arrange(shop, o, l)
			c := shop.Begin()
			for range 2 {
				ct.Must(t, CreateFromOrder(c, ct.In(c, o)))
			}
			var got []string
			for _, s := range unit.Every[*subscription](c) {
				got = append(got, fmt.Sprintf("%s, %d, next %s", state(s), s.Subtotal, s.NextRunAt.Format("2 Jan")))
			}
			ct.Want(t, "subscriptions", got, row.want)
		})
	}
}

func TestAPlanOfOneInstallmentIsCompleteWithItsOrder(t *testing.T) {
	shop := ct.NewShop(t)
	o, line := placedOrder(shop)
	plan := shop.Plan("plan", shop.Coffee, 1500)
	plan.Length = new(int64(1))
	shop.PutOn(&line.Goods, plan)
	c := shop.Begin()
	ct.Must(t, CreateFromOrder(c, ct.In(c, o)))
	ct.Want(t, "state", state(unit.Every[*subscription](c)[0]), "cancelled completed")
}
