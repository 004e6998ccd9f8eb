package hooks

import (
	"cmp"

	"rondo/gateways/hook"
	"rondo/gateways/webhook"
	"rondo/resources"
	"rondo/resources/holding"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
)

// usageAtOnce is the most calls that one batch makes to a usage_url together.
const usageAtOnce = 50

// SavePlan checks a plan's usage_url, and makes or rotates the secret that signs its calls. A plan that has never had one has no secret.
func SavePlan(c *change.Change, plan *resources.Plan) error {
	var problems problem.List
	switch {
	case plan.SharedSecret != "":
		problems = problem.Of(plan.Rotate(&plan.SharedSecret, c.RealTime()))
	case plan.UsageURL != "":
		plan.SharedSecret = resources.NewSigningSecret()
	case plan.AskRotate:
		problems.Add(problem.Invalid("_rotate_secret", "needs a usage_url, without which a plan has no secret"))
	}
	problems.Add(change.CheckURL(c, plan, "usage_url"))
	return problems.Err()
}

// UsageOf returns what a plan's usage_url has said of an item's time. If it has not been asked, that is nil, and the question is left.
func UsageOf(c *change.Change, plan *resources.Plan, s *resources.Subscription, item *resources.SubscriptionItem, period holding.Span) *Reply {
	key := schema.DeriveID(item.ID, 0, c.Shop.OrganizationID, plan.ID, schema.FormatTime(period.From), schema.FormatTime(period.To))
	if reply := ReplyTo(c, key); reply != nil {
		return reply
	}
	Ask(c, key, func() Question {
		body := hook.UsageDraft(hook.Stored(item), append(Buyer(c, s), hook.Stored(s)), period)
		return Question{AtOnce: usageAtOnce, ForUsage: true, Message: webhook.Message{
			URL: plan.UsageURL, Secret: plan.SharedSecret, PreviousSecret: plan.Overlapping(c.RealTime()), ID: key, Topic: "subscription_plans.usage", Body: body,
		}}
	})
	return nil
}

// AwaitUsage has a subscription wait until a usage_url that gave nothing to go by is asked again. Only its first failure is an event.
func AwaitUsage(c *change.Change, plan *resources.Plan, s *resources.Subscription, cause error) {
	if s.UsageTries == 0 {
		c.Emit(s, "hook_fail").Because("usage_url: " + cause.Error())
	}
	s.UsageFailed(cause.Error(), c.Now)
	if c.Now.Before(plan.UsageAlertAt.Add(alertPause)) {
		return
	}
	plan.UsageAlertAt = c.Now
	c.Alert("The usage URL of "+cmp.Or(plan.Name, plan.SKUCode)+" needs your attention", "The plan's usage_url gives no usable answer: "+cause.Error()+
		". Its bills are waiting, and those customers have not been told. They go on by themselves within an hour of its being put right.", "")
}
