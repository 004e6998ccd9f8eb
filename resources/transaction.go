package resources

import "rondo/resources/schema"

// Transaction holds what authorizations, captures, voids and refunds share.
type Transaction struct {
	schema.Base
	Succeeded    bool   `attr:"succeeded"`
	Amount       int64  `attr:"amount_cents"`
	CurrencyCode string `attr:"currency_code"`
	Token        string `attr:"token" read:"staff"`
	ErrorCode    string `attr:"error_code"`
	Message      string `attr:"message" personal:"clear"`
	OrderID      string `rel:"order>orders" gone:"lock"`
	// PaymentFields are the order's, as they were at the time.
	PaymentFields schema.Object `attr:"payment_fields" personal:"clear"`
	// ActionID is kept so that a late callback is known for a repeat.
	ActionID string `db:"action_id"`
}

// Movement is a record of one of the four transaction types.
type Movement interface {
	schema.Record
	Result() *Transaction
}

// Result implements Movement.
func (t *Transaction) Result() *Transaction { return t }

type (
	// Authorization reserves an order's money.
	Authorization struct{ Transaction }
	// Capture takes the money of an authorization.
	Capture struct {
		Transaction
		Ask RefundTriggers
	}
	// Void releases an authorization.
	Void struct{ Transaction }
	// Refund gives back a capture, or a part of it.
	Refund struct {
		Transaction
		Reason string `attr:"reason" read:"staff" personal:"clear"`
	}
)

// The declarations of the four transaction types.
var (
	Authorizations = schema.Declare[*Authorization](withBalances(
		transactionKind("authorizations", "An attempt to reserve an order's money.", schema.Browse, schema.By("token")),
		"capture_amount_cents", "capture_balance_cents", "void_balance_cents"))
	Captures = schema.Declare[*Capture](withBalances(
		transactionKind("captures", "An attempt to take authorized money. _refund gives it back.", schema.Browse|schema.Update),
		"refund_amount_cents", "refund_balance_cents"))
	Voids   = schema.Declare[*Void](transactionKind("voids", "An attempt to release an authorization.", schema.Browse))
	Refunds = schema.Declare[*Refund](transactionKind("refunds", "An attempt to give back captured money.", schema.Browse))
)

// ShownToShoppers returns a transaction with a plain decline in place of one for fraud, or a lost or stolen card.
func ShownToShoppers(m Movement) Movement {
	plain := Verdict{Code: m.Result().ErrorCode, Message: m.Result().Message}.Plain()
	if plain.Code == m.Result().ErrorCode {
		return m
	}
	shown, _ := m.Kind().Blank().(Movement) // It is of the same kind.
	*shown.Result() = *m.Result()
	shown.Result().ErrorCode, shown.Result().Message = plain.Code, plain.Message
	return shown
}

// Ledger is how an operation is recorded: its transaction type, and the status and event that its success gives the order.
type Ledger struct {
	Kind   *schema.Kind
	Status PaymentStatus
	Verb   string
}

// Ledgers has every operation that moves money.
var Ledgers = map[Operation]Ledger{
	Authorizing: {Authorizations, Authorized, "authorize"},
	Capturing:   {Captures, Paid, "pay"},
	Voiding:     {Voids, Voided, "void"},
	Refunding:   {Refunds, Refunded, "refund"},
}

// Record returns the transaction of a definite verdict on an order.
func (l Ledger) Record(o *Order, v Verdict) Movement {
	movement, _ := l.Kind.Blank().(Movement) // Each of the four kinds is one.
	*movement.Result() = Transaction{
		Succeeded: v.Outcome == Succeeded, Amount: o.TotalWithTaxes, CurrencyCode: o.CurrencyCode,
		Token: v.Token, ErrorCode: v.Code, Message: v.Message, OrderID: o.ID, ActionID: v.ActionID, PaymentFields: o.PaymentFields,
	}
	return movement
}

func withBalances(kind schema.Kind, names ...string) schema.Kind {
	for _, name := range names {
		kind.Computed = append(kind.Computed, schema.LookUp[schema.Amount](name))
	}
	return kind
}

func transactionKind(typ, about string, ops schema.Op, indexes ...schema.Index) schema.Kind {
	return schema.Kind{
		Type: typ, About: about, DerivedIDs: true,
		Ops: ops, Guests: schema.Read, Customers: schema.Browse,
		PartOf:   "order",
		Related:  []*schema.Relationship{events().Quietly()},
		Computed: []schema.Computed{schema.Compute("gateway_transaction_id", func(m Movement) string { return m.Result().Token }).For(schema.Staff)},
		Indexes:  append(indexes, schema.By("order_id"), schema.By("action_id"), schema.By("created_at")),
	}
}

// Kind implements schema.Record.
func (*Authorization) Kind() *schema.Kind { return Authorizations }

// Kind implements schema.Record.
func (*Capture) Kind() *schema.Kind { return Captures }

// Kind implements schema.Record.
func (*Void) Kind() *schema.Kind { return Voids }

// Kind implements schema.Record.
func (*Refund) Kind() *schema.Kind { return Refunds }
