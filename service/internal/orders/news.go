// Package orders owns carts and orders: their lines and totals, placing,
// capturing, refunding and cancelling, and what a gateway's answer does to one.
// It changes no subscription. What one would have to follow, it returns as News.
package orders

import (
	"rondo/resources"
	"rondo/resources/holding"
)

// News is something that has happened to an order, and that its subscriptions must
// follow in the same commit. It is one of the types below, or nil if nothing has.
type News interface{ isNews() }

// Placed is the news that an order's money is authorized, or that it needs none.
type Placed struct {
	Order *resources.Order
	// ByHand is true if someone paid it through a gateway, rather than a run or a retry charging it.
	ByHand bool
}

// RenewalDeclined is the news that the charge of a run, or of its retry, was declined.
type RenewalDeclined struct {
	Order   *resources.Order
	Verdict resources.Verdict
	// ByHand is true if someone had asked for the retry.
	ByHand bool
}

// BillDeclined is the news that the charge of a bill for usage, or of its retry, was declined.
type BillDeclined RenewalDeclined

// Restated is the news that less of a placed order stands, after a refund or a dispute, or more, as one of those has come to nothing.
type Restated struct {
	Order *resources.Order
	// Was is how much of it was undone before.
	Was holding.Portion
}

// Disputed is Restated for a dispute that has just taken an order's money.
type Disputed Restated

// StillUnpaid is the news that someone tried to pay a renewal by hand, and was declined.
type StillUnpaid struct {
	Order   *resources.Order
	Verdict resources.Verdict
}

// Cancelled is the news that an order has been given up.
type Cancelled struct {
	Order *resources.Order
	// OnRequest is true if the merchant sent _cancel.
	OnRequest bool
	// WasReversed is true if a refund or a dispute had already undone it.
	WasReversed bool
}

// CardSaved is the news that an order's card is in the wallet.
type CardSaved struct {
	Order *resources.Order
	Entry *resources.CustomerPaymentSource
	// For are the ids of the subscriptions that waited for it.
	For []string
}

// CardNotSaved is the news that the gateway would not keep an order's card.
type CardNotSaved struct {
	Order   *resources.Order
	Verdict resources.Verdict
}

func (Placed) isNews()          {}
func (RenewalDeclined) isNews() {}
func (BillDeclined) isNews()    {}
func (Restated) isNews()        {}
func (Disputed) isNews()        {}
func (StillUnpaid) isNews()     {}
func (Cancelled) isNews()       {}
func (CardSaved) isNews()       {}
func (CardNotSaved) isNews()    {}
