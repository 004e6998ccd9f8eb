package resources

import (
	"time"

	"rondo/resources/schema"
)

// DisputeStatus is how far a dispute has come.
type DisputeStatus string

// The statuses of a dispute. In an inquiry the bank only asks, and has taken no money.
const (
	DisputeInquiry DisputeStatus = "inquiry"
	DisputeOpen    DisputeStatus = "open"
	DisputeWon     DisputeStatus = "won"
	DisputeLost    DisputeStatus = "lost"
)

// Closed reports whether the bank has decided.
func (s DisputeStatus) Closed() bool { return s == DisputeWon || s == DisputeLost }

// Dispute is a customer's claim at their bank against the payment of an order.
type Dispute struct {
	schema.Base
	Status       DisputeStatus `attr:"status" write:"admin" default:"open" rule:"oneof=inquiry|open|won|lost"`
	Reason       string        `attr:"reason" write:"admin"`
	Amount       int64         `attr:"amount_cents" write:"admin"`
	CurrencyCode string        `attr:"currency_code"`
	// Token is the gateway's id of the dispute.
	Token   string `attr:"token" write:"admin"`
	OrderID string `rel:"order>orders" write:"admin,once" rule:"required" gone:"lock"`
	// HeardAt is the time of the gateway's newest event about it.
	HeardAt time.Time `db:"heard_at"`
}

// Disputes declares Dispute.
var Disputes = schema.Declare[*Dispute](schema.Kind{
	Type:    "disputes",
	About:   "A customer's claim at their bank against a payment. While it is open or lost, its order buys nothing.",
	Ops:     schema.Browse | schema.Create | schema.Update,
	Related: []*schema.Relationship{events()},
	Indexes: []schema.Index{schema.By("order_id"), schema.By("status")},
})

// Kind implements schema.Record.
func (*Dispute) Kind() *schema.Kind { return Disputes }

// Reverses reports whether the merchant is without the money.
func (d *Dispute) Reverses() bool { return d.Status == DisputeOpen || d.Status == DisputeLost }

// Hear takes the status that a gateway gave at a time, which may be zero. News that comes late never takes a dispute back a stage.
func (d *Dispute) Hear(status DisputeStatus, at time.Time) {
	back := d.Status.Closed() && !status.Closed() || d.Status == DisputeOpen && status == DisputeInquiry
	overtaken := d.Status.Closed() && (at.Before(d.HeardAt) || at.Equal(d.HeardAt) && d.Status == DisputeWon)
	if !back && !overtaken {
		d.Status, d.HeardAt = status, at
	}
}
