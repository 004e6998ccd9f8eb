// Package offers owns what a customer is offered before cancelling: whether there is an offer to make, what would
// follow from it, and taking it. Taking one is the customer's own edit, so it passes the same rules and the same guard.
package offers

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Save makes the offer of a reason, or takes one. Asking again for one that is still open returns that, with its preview worked out afresh.
func Save(c *change.Change, edit change.Edit) (*resources.CancellationOffer, error) {
	if !edit.Creates() {
		return change.Save(c, edit, take)
	}
	var made *resources.CancellationOffer
	_, err := change.Save(c, edit, func(c *change.Change, asked *resources.CancellationOffer, _ change.Edit) (err error) {
		made, err = answer(c, asked)
		return err
	})
	return made, err
}

func answer(c *change.Change, asked *resources.CancellationOffer) (*resources.CancellationOffer, error) {
	if asked.AskAccept {
		return nil, problem.Invalid("_accept", "is for an offer that has been made; create it first")
	}
	s := unit.Get[*resources.Subscription](c, asked.SubscriptionID)
	if s == nil {
		return nil, change.NotFound(resources.Subscriptions, asked.SubscriptionID)
	}
	model := catalogue.ModelOf(c, s)
	reason := model.Reason(asked.Reason)
	if reason == nil {
		return nil, problem.Invalid("reason", "%q is not among the cancellation_reason_texts of the subscription's model", problem.Clip(asked.Reason))
	}
	customer := unit.Get[*resources.Customer](c, s.CustomerID)
	if customer == nil {
		return nil, resources.NoOffer()
	}
	// Two requests at once both write the customer, so the second runs again and finds the first one's offer.
	c.Touch(customer)
	for _, earlier := range unit.All[*resources.CancellationOffer](c, "order_subscription_id", s.ID) {
		switch {
		case earlier == asked || !earlier.HoldsBack(c.Now):
		case earlier.Reason == asked.Reason && earlier.Open(c.Now):
			c.Delete(asked)
			return earlier, fit(c, s, earlier)
		default:
			return nil, resources.NoOffer()
		}
	}
	asked.OfferTerms, asked.ExpiresAt, asked.DiscountDays = reason.OfferTerms, c.Now.Add(resources.OfferLife), model.DiscountOfferDays
	asked.CustomerID, asked.CustomerEmail = customer.ID, customer.Email
	if asked.Offer == "" || slices.ContainsFunc(madeTo(c, customer), asked.Repeats) {
		return nil, resources.NoOffer()
	}
	if err := fit(c, s, asked); err != nil {
		return nil, err
	}
	c.Emit(s, "offer").Because(asked.InWords())
	return asked, nil
}

// madeTo returns the offers of a customer, and of any earlier one with their email.
func madeTo(c *change.Change, customer *resources.Customer) []*resources.CancellationOffer {
	return slices.Concat(
		unit.All[*resources.CancellationOffer](c, "customer_id", customer.ID),
		unit.All[*resources.CancellationOffer](c, "customer_email", customer.Email))
}
