package subscriptions

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"rondo/gateways/hook"
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/auth"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/hooks"
	"rondo/service/unit"
)

// proposal is a subscription that is about to be opened.
type proposal struct {
	s     *resources.Subscription
	items []*resources.SubscriptionItem
	// answer is what its model's before_subscribe_url has said. passedOver is set if it goes ahead without that.
	answer     resources.HookAnswer
	passedOver *hooks.Failure
}

// consult gets the answers for some proposals of one model, and reports whether they can be opened. If not, the
// failure says why, unless the hook is still to be asked. The error is the hook's refusal, which blames field.
func consult(c *change.Change, field string, proposals ...*proposal) (goOn bool, failure *hooks.Failure, err error) {
	goOn = true
	for _, p := range proposals {
		model := catalogue.ModelOf(c, p.s)
		if model.BeforeSubscribeURL == "" {
			continue
		}
		_ = p.s.Retotal(p.items) // Opening it says if the total is too large.
		digest := p.digest()
		reply := hooks.ReplyTo(c, digest)
		if reply == nil {
			hooks.Ask(c, digest, func() hooks.Question { return p.question(c, model, digest) })
			goOn = false
			continue
		}
		if reply.Refusal != "" {
			return false, nil, problem.Invalid(field, "%s", reply.Refusal)
		}
		cause := cmp.Or(reply.Failure, p.check(c, reply.ForFirstRun(p.s, c.Now)))
		switch failed := (&hooks.Failure{Model: model, Field: "before_subscribe_url", Cause: cause}); {
		case cause == nil:
			p.answer = reply.ForFirstRun(p.s, c.Now)
		case model.Proceeds():
			p.passedOver = failed
		default:
			goOn, failure = false, failed
		}
	}
	return goOn, failure, nil
}

func (p *proposal) digest() string {
	s := p.s
	parts := []string{s.SourceOrderID, s.CustomerID, s.MarketID, s.Frequency}
	for _, item := range p.items {
		parts = append(parts, item.SourceLineItemID, item.SKUCode, item.PlanID, strconv.FormatInt(item.Quantity, 10), strconv.FormatInt(item.Total, 10))
	}
	return auth.Digest(parts...)
}

func (p *proposal) question(c *change.Change, model *resources.SubscriptionModel, digest string) hooks.Question {
	draft := *p.s
	_ = draft.Begin(model, c.Now) // Opening it says if the frequency cannot be read.
	if customer := unit.Get[*resources.Customer](c, draft.CustomerID); customer != nil {
		draft.CustomerEmail = customer.Email
	}
	// One that a POST makes has an id already, which tells it from an earlier one like it.
	key := schema.DeriveID(cmp.Or(draft.ID, draft.SourceOrderID), 0, c.Shop.OrganizationID, draft.ID, digest)
	var items []hook.Resource
	for _, item := range p.items {
		items = append(items, hook.Resource{ID: item.SourceLineItemID, Record: item})
	}
	included := slices.Concat(items, hooks.Buyer(c, &draft))
	if source := unit.Get[*resources.Order](c, draft.SourceOrderID); source != nil {
		included = append(included, hook.Stored(source))
	}
	body := hook.Draft(hook.Resource{ID: key, Record: &draft, Lists: []hook.List{{Name: "order_subscription_items", To: items}}}, included)
	return hooks.Question{Message: hooks.Message(c, model, model.BeforeSubscribeURL, "subscription_models.before_subscribe", key, body), AtOnce: model.HooksAtOnce}
}

// check says why an answer cannot be followed. It tries it on copies.
func (p *proposal) check(c *change.Change, answer resources.HookAnswer) error {
	trial := &proposal{s: new(*p.s), answer: answer}
	for _, item := range p.items {
		trial.items = append(trial.items, new(*item))
	}
	err := cmp.Or(trial.takeTerms(), trial.s.Retotal(trial.items))
	switch {
	case answer.Skip:
		err = errors.New("data.skip is only for a run; refuse a subscription with success false")
	case !answer.StartsAt.IsZero() && answer.StartsAt.Before(c.Now.AddDate(0, 0, -1)):
		err = errors.New("data.starts_at is more than a day ago")
	case !answer.StartsAt.IsZero() && resources.Reached(p.s.ExpiresAt, answer.StartsAt):
		err = errors.New("data.starts_at is not before the subscription's expires_at")
	case resources.Reached(answer.NextRunAt, c.Now):
		err = errors.New("data.next_run_at must be in the future")
	}
	if err != nil {
		return fmt.Errorf("in its answer, %w", err)
	}
	return nil
}

// takeTerms gives the subscription all of its answer but the next run, which has to wait for the schedule.
func (p *proposal) takeTerms() error {
	s, answer := p.s, p.answer
	s.Description, s.Metadata = *cmp.Or(answer.Description, &s.Description), *cmp.Or(answer.Metadata, &s.Metadata)
	s.StartsAt = cmp.Or(answer.StartsAt, s.StartsAt)
	unmatched := slices.Clone(p.items)
	for i, wanted := range answer.Lines {
		at := slices.IndexFunc(unmatched, func(item *resources.SubscriptionItem) bool {
			return wanted.Means(item.SourceLineItemID, "", &item.Goods)
		})
		if at < 0 {
			return fmt.Errorf("data.line_items[%d] is none of the subscription's items", i)
		}
		item := unmatched[at]
		unmatched = slices.Delete(unmatched, at, at+1)
		if wanted.Requantifies(&item.Goods) {
			return fmt.Errorf("data.line_items[%d] has another quantity than was ordered; only its price and name can be set", i)
		}
		if wanted.Reprices(&item.Goods) {
			item.PriceByHook(*wanted.Unit)
		}
		item.Name = cmp.Or(wanted.Name, item.Name)
	}
	return nil
}

// open opens the subscription as its hook has answered.
func (p *proposal) open(c *change.Change) error {
	if err := p.takeTerms(); err != nil {
		return err
	}
	if err := open(c, p.s, p.items); err != nil {
		return err
	}
	if p.passedOver != nil {
		p.passedOver.Report(c, p.s)
	}
	if p.answer.NextRunAt.IsZero() || p.s.Status == resources.Cancelled {
		return nil
	}
	return p.s.Reschedule(catalogue.ModelOf(c, p.s), p.answer.NextRunAt, c.Now)
}

// openOnRequest opens the subscription of a POST, which cannot wait for its hook.
func openOnRequest(c *change.Change, s *resources.Subscription, own []*resources.SubscriptionItem) error {
	p := &proposal{s: s, items: own}
	goOn, failure, err := consult(c, "customer", p)
	switch {
	case err != nil:
		return err
	case !goOn:
		return hooks.Unanswered(c, failure)
	}
	return p.open(c)
}
