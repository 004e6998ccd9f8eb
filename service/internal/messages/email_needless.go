package messages

import (
	"slices"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/orders"
	"rondo/service/internal/renewals"
	"rondo/service/unit"
)

// needlessNotice says why an email that announces a run should not go out, by what the preview shows. It is "" for any other email.
func needlessNotice(c *change.Change, e *resources.Email) string {
	if !e.Announces() {
		return ""
	}
	switch runs, err := renewals.Preview(c.Context(), c.Shop, e.SubscriptionID, 1); {
	case err != nil:
	case len(runs) == 0:
		return "the order that it announces cannot be filled"
	case e.Letter == resources.TrialEndingEmail:
	case toldByAnother(c, e, runs[0]):
		return "the order is shared, and another subscription's notice tells of it"
	case !slices.ContainsFunc(mainOf(goodsOfRun(c, runs[0])), func(g good) bool { return wantsNotice(c, g.PlanID) }):
		return "its plan has the notice turned off"
	}
	return ""
}

func wantsNotice(c *change.Change, planID string) bool {
	plan := unit.Get[*resources.Plan](c, planID)
	return plan == nil || plan.RenewalNotice
}

// needlessConfirmation says why an email about a change to a subscription or an order is no longer true. It is "" for any other email.
func needlessConfirmation(c *change.Change, e *resources.Email) string {
	s, o := unit.Get[*resources.Subscription](c, e.SubscriptionID), unit.Get[*resources.Order](c, e.OrderID)
	switch told := e.Told(); {
	case told.Mark != "" && told.ChargeID == "" && told.Mark != lifecycle.Mark(c, s, e.Letter):
		return "the subscription has changed again since"
	case e.Letter == resources.RescheduledEmail && newDraft(c, e).nextOrderAt().IsZero():
		return "no order is to come"
	case e.Letter == resources.PriceChangeEmail && len(standingPrices(c, e, s)) == 0:
		return "the price has changed again since"
	case e.Letter == resources.RefundedEmail:
		if refund := unit.Get[*resources.Refund](c, told.RefundID); refund == nil || !refund.Succeeded {
			return "the refund has failed since"
		}
	case e.Letter != resources.FulfillmentEmail:
	case o == nil || o.Reversed():
		return "the order has been cancelled, refunded or disputed since"
	case !slices.ContainsFunc(orders.Lines(c, o), func(line *resources.LineItem) bool { return fulfils(c, e.To, line) }):
		return "the plan no longer names that address"
	}
	return ""
}
