package orders

import (
	"rondo/resources"
	"rondo/resources/problem"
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
	case !c.Who.IsShopper() || !line.IsGift():
		return nil
	case line.Quantity > had:
		return problem.New(problem.Unauthorized, "%s is a gift, so only the shop can add to it", line.SKUCode).At("quantity")
	case line.Frequency != "" && c.Changed(line, "frequency"):
		return problem.New(problem.Unauthorized, "%s is a gift, so only the shop can say how often it comes", line.SKUCode).At("frequency")
	}
	return nil
}
