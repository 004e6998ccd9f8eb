package subscriptions

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// checkTerms completes and checks what a request has set on a new or an existing subscription.
func checkTerms(c *change.Change, s *resources.Subscription, edit change.Edit) error {
	if edit.Creates() {
		takeMarketModel(c, s)
	}
	if !edit.Gives("renewal_alert_period") && (edit.Creates() || edit.Mentions("renewal_alert_period")) {
		s.RenewalAlertPeriod = catalogue.ModelOf(c, s).RenewalAlertPeriod
	}
	if edit.Creates() {
		if err := permitControls(c, s, edit); err != nil {
			return err
		}
	}
	problems := planDates(c, s, edit)
	if c.Who.IsShopper() && s.ShippingMethodID == "" && c.Changed(s, "shipping_method_id") {
		problems.Add(problem.Invalid("shipping_method", "cannot be cleared; choose another"))
	}
	problems.Add(checkDiscounts(c, s), checkParent(c, s))
	problems.Add(checkSchedule(c, s, edit)...)
	problems.Add(checkWayToPay(c, s, edit)...)
	return problems.Err()
}

func takeMarketModel(c *change.Change, s *resources.Subscription) {
	if model := catalogue.MarketModel(c, s.MarketID); model != nil {
		s.ModelID = model.ID
	}
}

func checkDiscounts(c *change.Change, s *resources.Subscription) *problem.Problem {
	const field = "subscription_discount_ids"
	for _, id := range s.DiscountIDs {
		if c.Changed(s, field) && unit.Get[*resources.Discount](c, id) == nil {
			return problem.Invalid(field, "%q is not the id of a discount", problem.Clip(id))
		}
	}
	return nil
}

// checkParent touches all above a new parent, so that two requests cannot close a loop between them, or miss a cancellation.
func checkParent(c *change.Change, s *resources.Subscription) *problem.Problem {
	if !c.Changed(s, "parent_subscription_id") {
		return nil
	}
	for _, above := range lifecycle.Ancestors(c, s) {
		c.Touch(above)
		if above.Status == resources.Cancelled {
			return problem.Invalid("parent_subscription", "subscription %s is cancelled", above.Number)
		}
		if above == s {
			return problem.Invalid("parent_subscription", "would make a loop: it is this subscription, or one below it")
		}
	}
	return nil
}

// checkWayToPay gives a subscription the payment method of a newly chosen card, and checks its methods.
func checkWayToPay(c *change.Change, s *resources.Subscription, edit change.Edit) (problems problem.List) {
	if entry, ok := c.NewlyRelated(s, "customer_payment_source").(*resources.CustomerPaymentSource); ok {
		payments.UseWalletEntry(c, entry)
		if entry.CustomerID != s.CustomerID {
			problems.Add(problem.Invalid("customer_payment_source", "is not in the wallet of the subscription's customer"))
		} else if entry.PaymentMethodID != "" {
			s.PaymentMethodID = entry.PaymentMethodID
		}
	}
	methodsFromSource := edit.Creates() && s.SourceOrderID != "" && !edit.Gives("shipping_method_id") && !edit.Gives("payment_method_id")
	if !methodsFromSource {
		problems.Add(problem.Of(catalogue.CheckMethods(c, s, s.MarketID, s.CurrencyCode))...)
	}
	if !methodsFromSource || edit.Gives("payment_fields") {
		problems.Add(problem.Of(takePaymentFields(c, s))...)
	}
	if s.Status == resources.Active && c.Changed(s, "payment_method_id", "customer_payment_source_id") && !payments.Chargeable(c, s) {
		problems.Add(problem.Invalid("payment_method", "an active subscription needs a way to be paid"))
	}
	return problems
}

// takePaymentFields checks new answers, and those to the fields of a newly chosen method. It drops any that the method does not ask for.
func takePaymentFields(c *change.Change, s *resources.Subscription) error {
	method := unit.Get[*resources.PaymentMethod](c, s.PaymentMethodID)
	if !c.Changed(s, "payment_method_id", "payment_fields") {
		return nil
	}
	payments.KeepAnswers(c, s)
	if method == nil {
		return nil
	}
	if !c.Changed(s, "payment_fields") || s.PaymentFields == "" && c.Changed(s, "payment_method_id") {
		s.PaymentFields = s.WithKeptAnswers(method, s.PaymentFields)
	}
	s.PaymentFields = method.Answers(s.PaymentFields)
	if !c.Who.IsShopper() {
		s.ForgetAnswers(method)
	}
	if err := s.CheckKeptAnswers(method, s.PaymentFields); err != nil {
		return err
	}
	return method.CheckFields(s.PaymentFields)
}
