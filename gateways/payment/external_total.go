package payment

import (
	"encoding/json"
	"errors"

	"github.com/shopspring/decimal"

	"rondo/resources"
)

// totalsData is what a gateway with sets_total adds to a report's data. It is kept raw, as any other gateway may mean something else by these names.
type totalsData struct {
	Tax       rawJSON `json:"tax_amount_cents"`
	Shipping  rawJSON `json:"shipping_amount_cents"`
	Reference rawJSON `json:"reference"`
}

// rawJSON is a json.RawMessage that leaves a Report comparable.
type rawJSON string

func (r *rawJSON) UnmarshalJSON(text []byte) error {
	*r = rawJSON(text)
	return nil
}

// VerdictAt is Verdict at a gateway that may set the order's total. Totals that cannot be booked leave the
// attempt open, as money may have moved, and are for the merchant to mend.
func (r Report) VerdictAt(gateway *resources.ExternalGateway, a *resources.PaymentAttempt, o *resources.Order) resources.Verdict {
	if !a.TakesTotalFrom(gateway, o) || r.Success == nil || !*r.Success {
		return r.Verdict(a)
	}
	totals, err := r.totals()
	if err == nil {
		err = totals.Check(o)
	}
	if err != nil {
		return faulty("the gateway's total for order %s cannot be booked: %v", o.Number, err)
	}
	priced := *a
	priced.Amount = totals.Amount
	verdict := r.Verdict(&priced)
	if verdict.Outcome == resources.Succeeded {
		verdict.Totals = &totals
	}
	return verdict
}

func (r Report) totals() (t resources.Totals, err error) {
	var tax, shipping *decimal.Decimal
	var reference label
	read := func(raw rawJSON, into any) bool { return raw == "" || json.Unmarshal([]byte(raw), into) == nil }
	switch {
	case r.Data.Amount == nil:
		return t, errors.New("it has no data.amount_cents")
	case !read(r.added.Tax, &tax) || !read(r.added.Shipping, &shipping):
		return t, errors.New("its tax or its shipping is not a number")
	case !read(r.added.Reference, &reference):
		return t, errors.New("its reference is not a text")
	}
	cents := func(amount *decimal.Decimal) *int64 {
		if amount == nil {
			return nil
		}
		if !isWhole(*amount) || !amount.BigInt().IsInt64() {
			err = errors.New("an amount is not a whole number, or is too large to hold")
			return new(int64)
		}
		return new(amount.IntPart())
	}
	t = resources.Totals{Amount: *cents(r.Data.Amount), Tax: cents(tax), Shipping: cents(shipping), Reference: string(reference)}
	return t, err
}
