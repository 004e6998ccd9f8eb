package holding

import (
	"slices"
	"time"

	"github.com/shopspring/decimal"

	"rondo/resources/money"
)

// EndingAt returns new versions of the holdings that last beyond a time, cut off there. The money of what is cut off goes with it.
func (l List) EndingAt(end time.Time) (versions List) {
	for _, h := range l {
		if !h.To.After(end) {
			continue
		}
		kept, _ := h.cut(end)
		if kept.Quantity == 0 && h.Perpetual {
			kept.Quantity, kept.Aside = h.Quantity, true
		}
		versions = append(versions, kept)
	}
	return versions
}

// Gift returns the holding of some units over a period that is given. Like a trial, they go towards a change of plan, and never become credit.
func (h Holding) Gift(id string, goods Goods, units int64) Holding {
	worth := decimal.Min(share(goods.Total(units), h.Seconds(), h.Period), decimal.NewFromInt(money.Max))
	h.ID, h.Goods, h.Quantity, h.Given = h.ID+"."+id, goods, units, false
	h.Perpetual, h.Funds = false, []Fund{{Amount: worth.Round(0).IntPart(), Trial: true}}
	return h
}

// GivenUntil returns when the last period that was given ends, or the zero time if there is none.
func (l List) GivenUntil() time.Time {
	return slices.DeleteFunc(slices.Clone(l), func(h Holding) bool { return !h.Given }).PaidThrough()
}
