package layout

// What both of Stripe's layouts share.

var stripeStatuses = map[string]standing{
	"active": {status: "active"}, "trialing": {status: "active"},
	"past_due":   {status: "active", unpaid: true, notice: "is past due. Rondo charges from its next period, and never collects the unpaid invoice"},
	"unpaid":     {status: "paused", unpaid: true, notice: "is unpaid, and Stripe has stopped charging it. It comes in paused"},
	"paused":     {status: "paused", unpaid: true},
	"incomplete": {status: "draft", unpaid: true, notice: "has never been paid for, and comes in as a draft"},
	"canceled":   {status: "cancelled"}, "cancelled": {status: "cancelled"}, "incomplete_expired": {status: "cancelled"},
}

const (
	stripeAdvice = "Stripe goes on billing these subscriptions until you stop it there. Do that after the import and before Rondo's first renewal, or both will charge. " +
		"Settle its open and draft invoices first, as cancelling a subscription stops their collection."
	stripeConnect = "shares each payment with another Stripe account, which an import cannot carry over"
	stripeTax     = "has its tax worked out by Stripe, and the file does not say how much. Rondo adds the market's own"
)

func (s *Subscription) takeStripeCollection(method Cell) {
	switch method.Word() {
	case "", "charge_automatically":
		s.Cells["gateway"] = method.With(Stripe)
	case "send_invoice":
		s.Cells["gateway"] = method.With(ByHand)
	default:
		s.refuse(method, "must be charge_automatically or send_invoice")
	}
}
