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
	Message      string `attr:"message"`
	OrderID      string `rel:"order>orders" gone:"lock"`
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
	Capture struct{ Transaction }
	// Void releases an authorization.
	Void struct{ Transaction }
	// Refund gives back a capture.
	Refund struct{ Transaction }
)

// The declarations of the four transaction types.
var (
	Authorizations = schema.Declare[*Authorization](transactionKind("authorizations", "An attempt to reserve an order's money."))
	Captures       = schema.Declare[*Capture](transactionKind("captures", "An attempt to take authorized money."))
	Voids          = schema.Declare[*Void](transactionKind("voids", "An attempt to release an authorization."))
	Refunds        = schema.Declare[*Refund](transactionKind("refunds", "An attempt to give back captured money."))
)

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
		Token: v.Token, ErrorCode: v.Code, Message: v.Message, OrderID: o.ID, ActionID: v.ActionID,
	}
	return movement
}

func transactionKind(typ, about string) schema.Kind {
	return schema.Kind{
		Type: typ, About: about,
		Ops: schema.Browse, Guests: schema.Read, Customers: schema.Browse,
		PartOf:  "order",
		Indexes: []schema.Index{schema.By("order_id"), schema.By("action_id")},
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
