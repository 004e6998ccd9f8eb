package orders

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/payments"
)

func TestCancellingAnAuthorizedOrderWaitsForItsVoid(t *testing.T) {
	shop := ct.NewShop(t)
	o, _ := shop.Cart()
	c, o := place(t, shop, o)
	answer(c, o, ct.Yes)

	news, err := Cancel(c, o)
	ct.Must(t, err)
	wantNews(t, news, nil)
	ct.Want(t, "status", o.Status, resources.OrderPlaced)
	ct.Want(t, "the gateway is asked to", payments.AttemptOf(c, o).Operation, resources.Voiding)

	answer(c, o, ct.Yes)
	news, err = Cancel(c, o)
	ct.Must(t, err)
	wantNews(t, news, Cancelled{Order: o, OnRequest: true})
	ct.Want(t, "payment status", o.PaymentStatus, resources.Voided)
}

// paidWithCoupon returns cartWithCoupon once its money is captured.
func paidWithCoupon(t *testing.T, shop *ct.Shop) (*change.Change, *resources.Order, *resources.Discount) {
	t.Helper()
	shop.ByCard.AutoCapture = true
	o, coupon := cartWithCoupon(shop)
	c, o := place(t, shop, o)
	answer(c, o, ct.Yes)
	answer(c, o, ct.Yes)
	return c, o, ct.In(c, coupon)
}

func TestAPaidOrderIsRefundedBeforeItIsCancelled(t *testing.T) {
	c, o, _ := paidWithCoupon(t, ct.NewShop(t))
	_, err := Cancel(c, o)
	ct.WantRefusal(t, err, "_cancel - the order is paid")
}

func TestStockAndCouponComeBackWithACancellationAndNotWithARefund(t *testing.T) {
	shop := ct.NewShop(t)
	c, o, coupon := paidWithCoupon(t, shop)

	_, err := Refund(c, o)
	ct.Must(t, err)
	answer(c, o, ct.Yes)
	ct.Want(t, "payment status", o.PaymentStatus, resources.Refunded)
	ct.Want(t, "stock after the refund", ct.In(c, shop.Stock).Quantity, 9)
	ct.Want(t, "uses after the refund", coupon.UsageCount, 1)

	_, err = Cancel(c, o)
	ct.Must(t, err)
	ct.Want(t, "stock after cancelling", ct.In(c, shop.Stock).Quantity, 10)
	ct.Want(t, "uses after cancelling", coupon.UsageCount, 0)
}

func TestNoRefundGoesThroughADeletedGateway(t *testing.T) {
	shop := ct.NewShop(t)
	c, o, _ := paidWithCoupon(t, shop)
	c.Delete(ct.In(c, shop.Gateway))
	_, err := Refund(c, o)
	ct.WantRefusal(t, err, "_refund - the gateway that order 1001 was paid through has been deleted")
}
