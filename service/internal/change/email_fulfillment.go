package change

import (
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/unit"
)

// EmailFulfillment has the fulfillment_emails of an order's plans told of it, if it is paid or free and is no bill for usage or a proration.
func (c *Change) EmailFulfillment(o *resources.Order) {
	if !o.Extra && (o.PaymentStatus == resources.Paid || o.PaymentStatus == resources.Free) {
		c.paid = append(c.paid, o)
	}
}

// fulfillmentEmails returns one for each address and order. It reads the lines and the plans of a whole batch at once.
func (c *Change) fulfillmentEmails() (emails []resources.Email) {
	if len(c.paid) == 0 || !Settings(c).Sends(resources.FulfillmentEmail) {
		return nil
	}
	lines := unit.All[*resources.LineItem](c, "order_id", schema.IDsOf(c.paid)...)
	var planIDs []string
	for _, line := range lines {
		planIDs = append(planIDs, line.PlanID)
	}
	c.Fetch(resources.Plans, "id", planIDs...)
	told := map[string][]string{}
	for _, line := range lines {
		plan := unit.Get[*resources.Plan](c, line.PlanID)
		if plan == nil {
			continue
		}
		for _, to := range plan.FulfillmentEmails {
			if !slices.Contains(told[line.OrderID], to) {
				told[line.OrderID] = append(told[line.OrderID], to)
				emails = append(emails, resources.Email{Letter: resources.FulfillmentEmail, To: to, OrderID: line.OrderID})
			}
		}
	}
	return emails
}
