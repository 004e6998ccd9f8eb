package orders

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// permitOnStaffOrder keeps a shopper from changing what is in an order that the shop has made up for them, or lets them pay in a way of its own choosing.
func permitOnStaffOrder(c *change.Change, o *resources.Order, field string) error {
	if !c.Who.IsShopper() {
		return nil
	}
	if method := unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID); o.ByHand || method != nil && method.StaffOnly {
		return problem.New(problem.Unauthorized, "the shop has put order %s together, so only the shop can change what is in it", o.Number).At(field)
	}
	return nil
}

// permitGift keeps a shopper from taking more of something that the shop has given them.
func permitGift(c *change.Change, line *resources.LineItem) error {
	had, _ := c.Before(line, "quantity").(int64)
	switch {
	case !c.Who.IsShopper() || !isGift(line):
		return nil
	case line.Quantity > had:
		return problem.New(problem.Unauthorized, "%s is a gift, so only the shop can add to it", line.SKUCode).At("quantity")
	case line.Frequency != "" && c.Changed(line, "frequency"):
		return problem.New(problem.Unauthorized, "%s is a gift, so only the shop can say how often it comes", line.SKUCode).At("frequency")
	}
	return nil
}

func isGift(line *resources.LineItem) bool { return line.FixedPrice && line.Unit == 0 }

// permitLeavingGift keeps a shopper from changing or deleting a line so that a gift, which recurred with it, would recur alone.
func permitLeavingGift(c *change.Change, line *resources.LineItem, order *resources.Order) error {
	frequency, _ := c.Before(line, "frequency").(string)
	if !c.Who.IsShopper() || frequency == "" || isGift(line) {
		return nil
	}
	together := slices.DeleteFunc(Lines(c, order), func(other *resources.LineItem) bool { return !schedule.Same(other.Frequency, frequency) })
	if len(together) == 0 || slices.ContainsFunc(together, func(other *resources.LineItem) bool { return !isGift(other) }) {
		return nil
	}
	return problem.New(problem.Unauthorized, "%s is a gift that comes with %s, so remove the gift first", together[0].SKUCode, line.SKUCode)
}
