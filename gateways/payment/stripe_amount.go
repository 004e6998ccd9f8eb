package payment

import (
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rondo/resources/money"
)

// Stripe has its own lists, which are not ISO's. It takes every other currency,
// ISK and UGX too, with two decimals.
var (
	zeroDecimal  = []string{"BIF", "CLP", "DJF", "GNF", "JPY", "KMF", "KRW", "MGA", "PYG", "RWF", "VND", "VUV", "XAF", "XOF", "XPF"}
	threeDecimal = []string{"BHD", "JOD", "KWD", "OMR", "TND"}
)

// stripeAmount returns an amount as Stripe counts it. Where Stripe cannot take
// the last digit, it is rounded down, so that no one pays more than their order.
func stripeAmount(amount int64, currency string) int64 {
	major := decimal.New(amount, -money.Digits(currency))
	switch {
	case slices.Contains(zeroDecimal, currency):
		return major.IntPart()
	case slices.Contains(threeDecimal, currency):
		return major.Shift(2).IntPart() * 10
	default:
		return major.Shift(2).IntPart()
	}
}

// ownAmount returns one of Stripe's amounts in its currency's minor unit.
func ownAmount(amount int64, currency string) int64 {
	return StripeMajor(decimal.NewFromInt(amount), currency).Shift(money.Digits(strings.ToUpper(currency))).IntPart()
}

// StripeMajor returns one of Stripe's amounts in its currency's major unit.
func StripeMajor(amount decimal.Decimal, currency string) decimal.Decimal {
	currency = strings.ToUpper(currency)
	digits := int32(2)
	if slices.Contains(zeroDecimal, currency) {
		digits = 0
	} else if slices.Contains(threeDecimal, currency) {
		digits = 3
	}
	return amount.Shift(-digits)
}

// AsStripeCharges returns what is left of an amount once Stripe has rounded it.
func AsStripeCharges(amount int64, currency string) int64 {
	return ownAmount(stripeAmount(amount, currency), currency)
}
