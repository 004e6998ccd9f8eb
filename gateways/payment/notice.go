package payment

import (
	"encoding/json"
	"errors"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
)

// Notice is something that a gateway says by itself. It may be repeated, late or out of order. At most one of its parts is set.
type Notice struct {
	// At is when it happened, if the gateway says.
	At time.Time
	// Payment is the gateway's id of the authorization that a dispute, refunds or a lost hold are about.
	Payment string
	Dispute *Dispute
	// Refunds is empty, and not nil, if the gateway has to be asked for them.
	Refunds []Refund
	Hold    *LostHold
	// Card has the new details of a saved card, unless it is Detached.
	Card     *resources.Card
	Detached bool
	// SessionID is Rondo's id of a payment session that may have ended.
	SessionID string
}

// Dispute is a dispute as its gateway has it.
type Dispute struct {
	Token, Reason string
	Status        resources.DisputeStatus
	Amount        int64
}

// Refund is a refund as its gateway has it. AttemptID is set on one that Rondo asked for.
type Refund struct {
	Token, Reason, AttemptID string
	Amount                   int64
	// Failure is why the money has not reached the customer, and is the merchant's again.
	Failure string
}

// LostHold is an authorization that has ended without a capture: it has Lapsed, or else someone has cancelled it at the gateway.
type LostHold struct{ Lapsed bool }

// ReadExternalNotice reads a callback that is about a dispute, a refund or a session. It returns nil for any other, signed or not.
func ReadExternalNotice(gateway *resources.ExternalGateway, body []byte, signature string) (*Notice, error) {
	var sent struct {
		SessionID label `json:"payment_session_id"`
		Dispute   *struct {
			ID, Reason, Status label
			Payment            label `json:"transaction_token"`
			Amount             int64 `json:"amount_cents"`
			At                 label `json:"updated_at"`
		}
		Refund *externalRefund
	}
	err := json.Unmarshal(body, &sent)
	switch d := sent.Dispute; {
	case d == nil && sent.Refund == nil && sent.SessionID == "":
		return nil, nil
	case !Signed(gateway.SharedSecret, body, signature):
		return nil, ErrForged
	case sent.Refund != nil:
		return sent.Refund.notice(err)
	case d == nil:
		return &Notice{SessionID: string(sent.SessionID)}, nil
	case err != nil || d.ID == "" || d.Payment == "" || d.Amount < 0 || !slices.Contains(resources.Disputes.Field("status").Rules.OneOf, string(d.Status)):
		return nil, errors.New(`a dispute needs "id", the authorization's "transaction_token", and a "status" of inquiry, open, won or lost; any "amount_cents" is a whole number`)
	}
	d := sent.Dispute
	at, _ := schema.ParseTime(string(d.At)) // It is optional.
	return &Notice{At: at, Payment: string(d.Payment), Dispute: &Dispute{string(d.ID), string(d.Reason), resources.DisputeStatus(d.Status), d.Amount}}, nil
}

// externalRefund is one that was made at an external gateway.
type externalRefund struct {
	ID, Reason label
	Payment    label `json:"transaction_token"`
	Amount     int64 `json:"amount_cents"`
}

func (r externalRefund) notice(unread error) (*Notice, error) {
	if unread != nil || r.ID == "" || r.Payment == "" || r.Amount <= 0 || r.Amount > money.Max {
		return nil, errors.New(`a refund needs "id", the authorization's "transaction_token", and "amount_cents" as a whole number above 0`)
	}
	return &Notice{Payment: string(r.Payment), Refunds: []Refund{{Token: string(r.ID), Reason: string(r.Reason), Amount: r.Amount}}}, nil
}
