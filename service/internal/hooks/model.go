package hooks

import (
	"rondo/gateways/hook"
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// SaveModel checks the URLs of a model's hooks, and makes or rotates the secret that signs the calls.
func SaveModel(c *change.Change, model *resources.SubscriptionModel) error {
	var problems problem.List
	if model.SharedSecret == "" {
		model.SharedSecret = resources.NewSigningSecret()
	} else {
		problems = problem.Of(model.Rotate(&model.SharedSecret, c.RealTime()))
	}
	problems.Add(change.CheckURL(c, model, "before_run_url"), change.CheckURL(c, model, "before_subscribe_url"))
	return problems.Err()
}

// Buyer returns a subscription's customer and addresses, for a draft to include.
func Buyer(c *change.Change, s *resources.Subscription) (included []hook.Resource) {
	if customer := unit.Get[*resources.Customer](c, s.CustomerID); customer != nil {
		included = append(included, hook.Stored(customer))
	}
	for _, address := range unit.All[*resources.Address](c, "id", s.ShippingAddressID, s.BillingAddressID) {
		included = append(included, hook.Stored(address))
	}
	return included
}
