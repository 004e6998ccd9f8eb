package orders

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func TestWhichEditsAnOrderTakes(t *testing.T) {
	for _, row := range []struct {
		story  string
		status resources.OrderStatus
		fields change.Fields
		want   string
	}{
		{"a cart takes another email", resources.OrderPending, change.Fields{"customer_email": "bob@example.com"}, ""},
		{"a placed order does not", resources.OrderPlaced, change.Fields{"customer_email": "bob@example.com"}, "customer_email - order 1001 is placed"},
		{"but it takes a reference", resources.OrderPlaced, change.Fields{"reference": "PO-7"}, ""},
		{"a cart takes no unknown coupon", resources.OrderPending, change.Fields{"coupon_code": "FREE"}, `coupon_code - "FREE" is not a coupon`},
		{"it takes its customer's card", resources.OrderPending, change.Fields{"_customer_payment_source_id": "visa"}, ""},
		{"but not someone else's", resources.OrderPending, change.Fields{"customer_email": "bob@example.com", "_customer_payment_source_id": "visa"},
			"_customer_payment_source_id - is not in the wallet"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			o, _ := shop.Cart()
			o.Status = row.status
			_, err := change.Save(shop.Begin(), change.NewEdit(resources.Orders, "cart", row.fields), Save)
			ct.WantRefusal(t, err, row.want)
		})
	}
}

func TestASavedCardDoesNotPassToTheNextCustomerOfACart(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Cart()
	c := shop.Begin()
	_, err := change.Save(c, change.NewEdit(resources.Orders, "cart", change.Fields{"_customer_payment_source_id": "visa"}), Save)
	ct.Must(t, err)
	o, err := change.Save(c, change.NewEdit(resources.Orders, "cart", change.Fields{"customer_email": "bob@example.com", "_customer_payment_source_id": nil}), Save)
	ct.Must(t, err)
	ct.Want(t, "payment source", o.PaymentSourceID, "")
}
