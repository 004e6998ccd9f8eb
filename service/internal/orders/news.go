// Package orders owns carts and orders: their lines and totals, placing,
// capturing, refunding and cancelling, and what a gateway's answer does to one.
// It changes no subscription. What one would have to follow, it returns as News.
package orders

import "rondo/resources"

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
}

// BillDeclined is the news that the charge of a bill for usage, or of its retry, was declined.
type BillDeclined struct {
	Order   *resources.Order
	Verdict resources.Verdict
}

// Refunded is the news that an order's money has been given back.
type Refunded struct{ Order *resources.Order }

// StillUnpaid is the news that someone tried to pay a renewal by hand, and was declined.
type StillUnpaid struct{ Order *resources.Order }

// Cancelled is the news that an order has been given up.
type Cancelled struct {
	Order *resources.Order
	// OnRequest is true if the merchant sent _cancel.
	OnRequest bool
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
func (Refunded) isNews()        {}
func (StillUnpaid) isNews()     {}
func (Cancelled) isNews()       {}
func (CardSaved) isNews()       {}
func (CardNotSaved) isNews()    {}
