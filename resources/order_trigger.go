package resources

import "slices"

// The triggers that move an order on.
const (
	AskPlace               = "_place"
	AskSaveToWallet        = "_save_payment_source_to_customer_wallet"
	AskApprove             = "_approve"
	AskApproveAndCapture   = "_approve_and_capture"
	AskCapture             = "_capture"
	AskRefund              = "_refund"
	AskCancel              = "_cancel"
	AskCreateSubscriptions = "_create_subscriptions"
)

// OrderSteps is the order that they are taken in.
var OrderSteps = []string{AskPlace, AskSaveToWallet, AskApprove, AskApproveAndCapture, AskCapture, AskRefund, AskCancel, AskCreateSubscriptions}

// OrderTriggers is what a request asks an order to do.
type OrderTriggers struct {
	Place               bool   `input:"_place" write:"shopper"`
	Approve             bool   `input:"_approve" write:"admin"`
	Capture             bool   `input:"_capture" write:"admin"`
	ApproveAndCapture   bool   `input:"_approve_and_capture" write:"admin"`
	Refund              bool   `input:"_refund" write:"admin"`
	RefundAmount        *int64 `input:"_refund_amount_cents" write:"admin" rule:"min=1"`
	RefundReason        string `input:"_refund_reason" write:"admin"`
	Cancel              bool   `input:"_cancel" write:"admin"`
	CreateSubscriptions bool   `input:"_create_subscriptions" write:"shopper"`
	SaveToWallet        bool   `input:"_save_payment_source_to_customer_wallet" write:"customer"`
	WalletEntryID       string `input:"_customer_payment_source_id" write:"customer"`
	BillingAsShipping   bool   `input:"_billing_address_same_as_shipping" write:"shopper"`
	ShippingAsBilling   bool   `input:"_shipping_address_same_as_billing" write:"shopper"`
}

// Queue adds triggers to those that wait.
func (o *Order) Queue(triggers []string) {
	var waiting []string
	for _, step := range OrderSteps {
		if slices.Contains(triggers, step) || slices.Contains(o.Waiting, step) {
			waiting = append(waiting, step)
		}
	}
	o.Waiting = waiting
	if !slices.Contains(waiting, AskRefund) {
		o.WantedRefund = nil
	}
}

// Drop takes triggers out of those that wait.
func (o *Order) Drop(triggers ...string) {
	o.Waiting = slices.DeleteFunc(o.Waiting, func(step string) bool { return slices.Contains(triggers, step) })
	o.Queue(nil)
}

// dependents gives each operation the triggers that cannot go on without it.
var dependents = map[Operation][]string{
	Authorizing: {AskPlace, AskSaveToWallet, AskApprove, AskApproveAndCapture, AskCapture, AskRefund, AskCreateSubscriptions},
	Capturing:   {AskApproveAndCapture, AskCapture, AskRefund},
	Voiding:     {AskCancel},
	Refunding:   {AskRefund, AskCancel},
}

// Refused records why an operation did not happen, and drops what waited for it.
func (o *Order) Refused(op Operation, why string) {
	o.Refusal = why
	o.Drop(dependents[op]...)
}

// Did reports whether the order has come as far as a trigger asks.
func (o *Order) Did(trigger string) bool {
	switch trigger {
	case AskPlace:
		return !o.PlacedAt.IsZero()
	case AskApprove:
		return !o.ApprovedAt.IsZero()
	case AskCapture, AskApproveAndCapture:
		return o.PaymentStatus != Authorized && o.PaymentStatus != Unpaid
	case AskRefund:
		return o.PaymentStatus == Refunded || o.PaymentStatus == PartiallyRefunded && o.Refusal == "" && !slices.Contains(o.Waiting, AskRefund)
	case AskCancel:
		return o.Status == OrderCancelled
	case AskCreateSubscriptions:
		return !o.SubscriptionCreatedAt.IsZero()
	}
	return true
}
