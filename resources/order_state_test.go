package resources

import (
	"testing"

	"github.com/shopspring/decimal"

	"rondo/resources/pricing"
)

func TestOnlyACartThatIsNotBeingPaidCanBeEdited(t *testing.T) {
	for _, c := range []struct {
		story         string
		status        OrderStatus
		attempt, want string
	}{
		{"a draft", OrderDraft, "", ""},
		{"a cart that is ready", OrderPending, "", ""},
		{"a cart that waits for its gateway", OrderPending, "attempt", "quantity - order 7 is being paid for"},
		{"a placed order", OrderPlaced, "", "quantity - order 7 is placed, and can no longer be edited"},
		{"a cancelled order", OrderCancelled, "", "quantity - order 7 is cancelled, and can no longer be edited"},
	} {
		t.Run(c.story, func(t *testing.T) {
			o := &Order{Number: "7", Status: c.status, AttemptID: c.attempt}
			wantRefusal(t, o.CheckEditable("quantity"), c.want)
		})
	}
}

func TestTheLinesOfAnUnpaidRenewalCannotChange(t *testing.T) {
	for _, c := range []struct {
		story string
		order Order
		want  string
	}{
		{"a cart", Order{Number: "7"}, ""},
		{"a declined renewal", Order{Number: "7", OpenRuns: []string{"run"}}, "quantity - order 7 is an unpaid renewal"},
		{"a last bill for usage", Order{Number: "7", Extra: true}, "quantity - order 7 is an unpaid renewal"},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantRefusal(t, c.order.CheckLinesEditable("quantity"), c.want)
		})
	}
}

func TestAnOrdersAmounts(t *testing.T) {
	type amounts struct{ Subtotal, Discount, Adjustment, Tax, Shipping, Fee, Total, Due int64 }
	post := pricing.Shipping{Price: 500}
	tenPercentOff := []pricing.Reduction{{Percent: 10, Lines: []int{0}}}
	credit := []pricing.Reduction{{Amount: 300, Credit: true, Lines: []int{0}}}
	for _, c := range []struct {
		story    string
		download bool
		terms    pricing.Terms
		want     amounts
	}{
		{"the manual's example", false, pricing.Terms{TaxRate: decimal.RequireFromString("0.0825"), Shipping: post, Reductions: tenPercentOff},
			amounts{Subtotal: 2000, Discount: -200, Tax: 149, Shipping: 500, Total: 2300, Due: 2449}},
		{"credit and a payment fee", false, pricing.Terms{PaymentFee: 50, Reductions: credit},
			amounts{Subtotal: 2000, Adjustment: -300, Fee: 50, Total: 1750, Due: 1750}},
		{"a download pays no shipping", true, pricing.Terms{Shipping: post},
			amounts{Subtotal: 2000, Total: 2000, Due: 2000}},
	} {
		t.Run(c.story, func(t *testing.T) {
			o := &Order{}
			line := &LineItem{Goods: Goods{Quantity: 2, Unit: 1000, DoNotShip: c.download}}
			must(t, o.Reprice([]*LineItem{line}, c.terms))
			wantEqual(t, "order", amounts{o.Subtotal, o.Discount, o.Adjustment, o.Tax, o.Shipping, o.PaymentFee, o.Total, o.TotalWithTaxes}, c.want)
			wantEqual(t, "the line's total, discount, credit and tax",
				[]int64{line.Total, line.Discount, line.Credit, line.Tax}, []int64{2000, c.want.Discount, -c.want.Adjustment, c.want.Tax})
		})
	}
}

func TestOneParcelAmongDownloadsPaysShipping(t *testing.T) {
	o := &Order{}
	lines := []*LineItem{{Goods: Goods{Quantity: 2}}, {Goods: Goods{Quantity: 1, DoNotShip: true}}}
	must(t, o.Reprice(lines, pricing.Terms{Shipping: pricing.Shipping{Price: 500}}))
	wantEqual(t, "shipping", o.Shipping, 500)
	wantEqual(t, "units", o.SKUsCount, 3)
}

func TestACartIsPendingOnceItHasACustomerAndALine(t *testing.T) {
	for _, c := range []struct {
		story, customer string
		lines           []*LineItem
		want            OrderStatus
	}{
		{"both", "ada", []*LineItem{{}}, OrderPending},
		{"no customer", "", []*LineItem{{}}, OrderDraft},
		{"its last line was removed", "ada", nil, OrderDraft},
	} {
		t.Run(c.story, func(t *testing.T) {
			o := &Order{Status: OrderPending, CustomerID: c.customer}
			must(t, o.Reprice(c.lines, pricing.Terms{}))
			wantEqual(t, "status", o.Status, c.want)
		})
	}
}

func TestWhatACartNeedsBeforeItIsPlaced(t *testing.T) {
	wire := &PaymentMethod{SourceType: "wire_transfers"}
	for _, c := range []struct {
		story, customer string
		units, total    int64
		method          *PaymentMethod
		source          PaymentSource
		want            string
	}{
		{"it has everything", "ada", 1, 1500, wire, &WireTransfer{}, ""},
		{"a free order needs no way to pay", "ada", 1, 0, nil, nil, ""},
		{"a customer", "", 1, 1500, wire, &WireTransfer{}, "customer_email - the order needs a customer"},
		{"a line", "ada", 0, 0, nil, nil, "line_items - the order needs a line item"},
		{"a payment method", "ada", 1, 1500, nil, nil, "payment_method - the order needs a payment method"},
		{"a payment source", "ada", 1, 1500, wire, nil, "payment_source - the order needs a payment source"},
		{"a source of the method's type", "ada", 1, 1500, wire, &StripePayment{}, "payment_source - the order needs a payment source before it is placed: create one of type wire_transfers"},
	} {
		t.Run(c.story, func(t *testing.T) {
			o := &Order{CustomerID: c.customer, SKUsCount: c.units, TotalWithTaxes: c.total}
			o.PayWith(c.source)
			wantRefusal(t, o.CheckPlaceable(c.method), c.want)
		})
	}
}

func TestAPlacedOrderIsAuthorizedOrFree(t *testing.T) {
	for _, c := range []struct {
		story string
		total int64
		want  PaymentStatus
	}{
		{"it costs a cent", 1, Authorized},
		{"it costs nothing", 0, Free},
	} {
		t.Run(c.story, func(t *testing.T) {
			o := &Order{Status: OrderPending, TotalWithTaxes: c.total}
			o.Place(at("2027-01-15 09:00"))
			wantEqual(t, "order", o, &Order{Status: OrderPlaced, PaymentStatus: c.want, TotalWithTaxes: c.total, PlacedAt: at("2027-01-15 09:00")})
		})
	}
}

func TestOnlyAPlacedOrderIsApproved(t *testing.T) {
	for _, c := range []struct {
		story               string
		before, after       OrderStatus
		changed             bool
		approvedAt, refusal string
	}{
		{"a placed order", OrderPlaced, OrderApproved, true, "2027-01-15 09:00", ""},
		{"a second approval changes nothing", OrderApproved, OrderApproved, false, "", ""},
		{"a cart", OrderPending, OrderPending, false, "", "_approve - only a placed order can be approved"},
		{"a cancelled order", OrderCancelled, OrderCancelled, false, "", "_approve - only a placed order can be approved"},
	} {
		t.Run(c.story, func(t *testing.T) {
			o := &Order{Status: c.before}
			changed, err := o.Approve(AskApprove, at("2027-01-15 09:00"))
			wantRefusal(t, err, c.refusal)
			wantEqual(t, "changed", changed, c.changed)
			wantEqual(t, "status", o.Status, c.after)
			wantTime(t, "approved at", o.ApprovedAt, c.approvedAt)
		})
	}
}

func TestWhenACaptureTakesMoney(t *testing.T) {
	for _, c := range []struct {
		story   string
		status  OrderStatus
		payment PaymentStatus
		want    bool
		refusal string
	}{
		{"approved and authorized", OrderApproved, Authorized, true, ""},
		{"already paid", OrderApproved, Paid, false, ""},
		{"refunded and cancelled since", OrderCancelled, Refunded, false, ""},
		{"free", OrderApproved, Free, false, ""},
		{"not yet approved", OrderPlaced, Authorized, false, "_capture - only an approved order can be captured"},
		{"voided", OrderCancelled, Voided, false, "_capture - only an approved order can be captured"},
	} {
		t.Run(c.story, func(t *testing.T) {
			o := &Order{Status: c.status, PaymentStatus: c.payment}
			needed, err := o.NeedsCapture(AskCapture)
			wantRefusal(t, err, c.refusal)
			wantEqual(t, "takes money", needed, c.want)
		})
	}
}

func TestWhenARefundGivesMoneyBack(t *testing.T) {
	for _, c := range []struct {
		story   string
		payment PaymentStatus
		want    bool
		refusal string
	}{
		{"paid", Paid, true, ""},
		{"already refunded", Refunded, false, ""},
		{"only authorized", Authorized, false, "_refund - only a paid order can be refunded"},
		{"free", Free, false, "_refund - only a paid order can be refunded"},
	} {
		t.Run(c.story, func(t *testing.T) {
			o := &Order{PaymentStatus: c.payment}
			needed, err := o.NeedsRefund()
			wantRefusal(t, err, c.refusal)
			wantEqual(t, "gives money back", needed, c.want)
		})
	}
}

func TestAPaidOrderIsRefundedBeforeItIsCancelled(t *testing.T) {
	for payment, want := range map[PaymentStatus]string{
		Unpaid: "", Authorized: "", Free: "", Refunded: "", Paid: "_cancel - the order is paid: send _refund first",
	} {
		t.Run(string(payment), func(t *testing.T) {
			o := &Order{PaymentStatus: payment}
			wantRefusal(t, o.CheckCancellable(), want)
		})
	}
}

func TestACancelledOrdersCardIsNotSaved(t *testing.T) {
	for _, c := range []struct {
		story   string
		status  OrderStatus
		saves   bool
		refusal string
	}{
		{"a cart", OrderPending, true, ""},
		{"a cancelled order", OrderCancelled, false, "_save_payment_source_to_customer_wallet - the order is cancelled"},
	} {
		t.Run(c.story, func(t *testing.T) {
			o := &Order{Status: c.status}
			wantRefusal(t, o.AskToSave(), c.refusal)
			wantEqual(t, "saves", o.SaveToWallet, c.saves)
		})
	}
}

func TestWhichOrdersCanStartASubscription(t *testing.T) {
	for _, c := range []struct {
		story string
		order Order
		want  string
	}{
		{"a placed order", Order{Status: OrderPlaced}, ""},
		{"an approved order", Order{Status: OrderApproved}, ""},
		{"not a cart", Order{Status: OrderPending}, "source_order - the order is not placed yet"},
		{"not a cancelled order", Order{Status: OrderCancelled}, "source_order - the order is cancelled"},
		{"not a renewal", Order{Status: OrderPlaced, SubscriptionID: "sub"}, "source_order - this is the target order of a subscription"},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantRefusal(t, c.order.CheckSubscribable("source_order"), c.want)
		})
	}
}
