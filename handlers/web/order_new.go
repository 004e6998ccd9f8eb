package web

import (
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

func newOrderPage(v *visit) view {
	return v.salePage("New order", "/orders", func(s *sale) {
		s.start(v, "Review the order", schema.New[*resources.Order](), resources.LineItems)
		s.askForAddress()
		s.askForPayment("You get a link to send them, where they check the order and pay.")
		s.do = func(edit service.Edit) (schema.Record, error) {
			s.payWith(&edit, "_customer_payment_source_id")
			return v.site.Service.Sell(v.Context(), v.who, s.read(edit))
		}
		s.about("Nothing is charged yet. You see the total first. A product on a plan starts a subscription once the order is placed.")
		s.says("The order is ready. Place it, or send its checkout link.").opens("/admin/orders/")
	})
}
