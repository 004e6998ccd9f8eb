package pricing

import (
	"errors"
	"fmt"

	"rondo/resources/money"
)

// The pricing models. No model is PerUnit.
const (
	PerUnit   = "per_unit"
	Flat      = "flat"
	Volume    = "volume"
	Graduated = "graduated"
)

// Tier is the unit price of quantities up to a bound. The last has none.
type Tier struct {
	UpTo *int64 `json:"up_to"`
	Unit *int64 `json:"unit_amount_cents"`
}

// Scale is how a line's total follows from its quantity.
type Scale struct {
	Model string `json:"model,omitempty"`
	// Free is how many units cost nothing, under PerUnit.
	Free  int64  `json:"free,omitempty"`
	Tiers []Tier `json:"tiers,omitempty"`
}

// Tiered reports whether the tiers, and not a unit price, give the total.
func (s Scale) Tiered() bool { return s.Model == Volume || s.Model == Graduated }

// GivesFree reports whether the first units cost nothing.
func (s Scale) GivesFree() bool { return s.FreeUnits() > 0 }

// StartsAfresh reports whether two bills for some units would cost other than one: the first units are free, or have a tier of their own.
func (s Scale) StartsAfresh() bool { return s.GivesFree() || s.Tiered() }

// FreeUnits returns how many of the first units cost nothing.
func (s Scale) FreeUnits() int64 {
	if len(s.Tiers) > 1 && s.Tiers[0].Unit != nil && *s.Tiers[0].Unit == 0 && s.Tiers[0].UpTo != nil {
		return max(s.Free, *s.Tiers[0].UpTo)
	}
	return s.Free
}

// After returns the scale for the units that follow some others, so that what is free, and each tier, is given once.
func (s Scale) After(units int64) Scale {
	if units == 0 || !s.StartsAfresh() {
		return s
	}
	rest := Scale{Model: s.Model, Free: max(s.Free-units, 0)}
	for _, tier := range s.Tiers {
		if tier.UpTo == nil {
			rest.Tiers = append(rest.Tiers, tier)
		} else if *tier.UpTo > units {
			rest.Tiers = append(rest.Tiers, Tier{UpTo: new(*tier.UpTo - units), Unit: tier.Unit})
		}
	}
	return rest
}

// CheckTiers says what is wrong with the tiers, if anything.
func (s Scale) CheckTiers() error {
	if s.Tiered() != (len(s.Tiers) > 0) {
		return errors.New("go with a pricing_model of volume or graduated, which needs at least one")
	}
	var below int64
	for i, tier := range s.Tiers {
		switch last := i == len(s.Tiers)-1; {
		case tier.Unit == nil || *tier.Unit < 0 || *tier.Unit > money.Max:
			return fmt.Errorf("tier %d needs a unit_amount_cents of 0 or more", i+1)
		case last != (tier.UpTo == nil):
			return errors.New("the last tier, and only that, must have a null up_to")
		case !last && *tier.UpTo <= below:
			return fmt.Errorf("the up_to of tier %d must be above %d", i+1, below)
		case !last:
			below = *tier.UpTo
		}
	}
	return nil
}

// Line is a quantity at a price.
type Line struct {
	Quantity, Unit int64
	Scale          Scale
	// Adjustment is added to the total, Adjusted times. It can take that down to zero.
	Adjustment, Adjusted int64
}

// times saturates above money.Max, so that a few such results can be added up safely.
func times(quantity, unit int64) int64 {
	if unit != 0 && quantity > money.Max/unit {
		return money.Max + 1
	}
	return quantity * unit
}

// Total returns what the line costs before discounts and tax.
func (l Line) Total() (int64, error) {
	total, change := l.scaled(), times(l.Adjusted, max(l.Adjustment, -l.Adjustment))
	if l.Adjustment < 0 {
		change = -min(change, total)
	}
	if total > money.Max || total+change > money.Max {
		return 0, ErrOverflow
	}
	return total + change, nil
}

func (l Line) scaled() (total int64) {
	switch l.Scale.Model {
	case Flat:
		return min(l.Quantity, 1) * l.Unit
	case Volume:
		return times(l.Quantity, l.rate())
	case Graduated:
		var below int64
		for _, tier := range l.Scale.Tiers {
			upTo := l.Quantity
			if tier.UpTo != nil {
				upTo = min(upTo, *tier.UpTo)
			}
			total, below = total+times(upTo-below, *tier.Unit), upTo
		}
		return total
	}
	return times(max(l.Quantity-l.Scale.Free, 0), l.Unit)
}

func (l Line) rate() int64 {
	for _, tier := range l.Scale.Tiers {
		if tier.UpTo == nil || l.Quantity <= *tier.UpTo {
			return *tier.Unit
		}
	}
	return l.Unit
}

// ShownUnit is the unit price to show: that of the last unit, with its adjustment.
func (l Line) ShownUnit() int64 { return max(l.rate()+l.Adjustment, 0) }

// Subtotal returns the sum of the lines' totals.
func Subtotal(lines []Line) (int64, error) {
	var sum int64
	for _, line := range lines {
		total, err := line.Total()
		if sum += total; err != nil || sum > money.Max {
			return 0, ErrOverflow
		}
	}
	return sum, nil
}
