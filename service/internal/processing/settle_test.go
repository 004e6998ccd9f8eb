package processing

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

func TestSubscriptionsWaitForThePaymentAndGetItsCard(t *testing.T) {
	shop := ct.NewShop(t)
	monthlyCart(shop)
	c := shop.Begin()
	o := send(t, c, "_place", "_create_subscriptions")
	ct.Want(t, "subscriptions before the answer", len(unit.Every[*resources.Subscription](c)), 0)
	answerAll(c, o, ct.Yes)
	s := unit.Every[*resources.Subscription](c)[0]
	ct.Want(t, "status", s.Status, resources.Active)
	ct.Want(t, "card", unit.Get[*resources.CustomerPaymentSource](c, s.WalletEntryID).Token, "tok_new")
}

func TestAWorkerSettlesInTheNameOfWhoeverAsked(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Cart()
	c := shop.Begin()
	o := send(t, c, "_place")
	payments.AttemptOf(c, o).Actor = "customer:ada"
	answerAll(c, o, ct.Yes)
	ct.Want(t, "who placed it", c.TakeEvents()[0].Event.Actor, "customer:ada")
	ct.Want(t, "who goes on", c.Actor, "system")
}

func TestATriggerThatIsRefusedAfterTheChargeUndoesNothing(t *testing.T) {
	shop := ct.NewShop(t)
	monthlyCart(shop)
	c := shop.Begin()
	o := send(t, c, "_place", "_create_subscriptions")
	ct.In(c, shop.Market).SubscriptionModelID = ""
	answerAll(c, o, ct.Yes)
	ct.Want(t, "order", state(o), "placed authorized")
	ct.Want(t, "refusal", o.Refusal, "_create_subscriptions - the order's market has no subscription model")
}

func TestATriggerThatWouldFailAfterTheChargeIsRefusedBeforeIt(t *testing.T) {
	for _, row := range []struct{ story, model, trigger, want string }{
		{"subscribing is fine", "model", "_create_subscriptions", ""},
		{"but not in a market without a model", "", "_create_subscriptions", "_create_subscriptions - the order's market has no subscription model"},
		{"nor capturing without approving", "model", "_capture", "_capture - only an approved order can be captured"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Market.SubscriptionModelID = row.model
			monthlyCart(shop)
			ct.WantRefusal(t, CheckWaitingSteps(shop.Begin(), asking("_place", row.trigger)), row.want)
		})
	}
}
