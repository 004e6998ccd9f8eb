package web

import (
	"cmp"
	"errors"
	"time"

	"rondo/resources"
	"rondo/resources/schedule"
	"rondo/resources/schema"
	"rondo/service"
)

func newSubscriptionPage(v *visit) view {
	return v.salePage("New subscription", "/subscriptions", func(s *sale) {
		s.start(v, "Start the subscription", &resources.Subscription{Frequency: "monthly"}, resources.SubscriptionItems)
		s.under("Schedule").ask("frequency").labelled("How often?", "For products without a plan. A plan has its own.")
		s.add(v.dayInput("starts_at", "Start date", "Leave it empty to place and charge the first order now."))
		s.add(v.dayInput("_paid_through_at", "Already paid through", "If they have paid you elsewhere. Nothing is charged until this day."))
		s.askForAddress()
		s.askForPayment("The subscription waits until they give a way to pay. You get a link to send them.")
		s.do = func(edit service.Edit) (schema.Record, error) {
			s.payWith(&edit, "customer_payment_source_id")
			whole := s.read(edit)
			edit.Values[s.field("frequency")] = cmp.Or[any](v.planFrequency(whole.Lines), edit.Values[s.field("frequency")])
			return v.site.Service.Sell(v.Context(), v.who, whole)
		}
		s.then = func(made schema.Record) outcome {
			done := outcome{To: "/admin/subscriptions/" + made.Head().ID, Notice: "The subscription is made."}
			if started, ok := made.(*resources.Subscription); ok && started.RunDue(v.Shop.Now.Add(time.Minute)) {
				done.Notice += " Its first order is being placed; reload in a moment to see whether it is paid."
			}
			return done
		}
	})
}

// planFrequency returns that of the first plan among some new items, or nil.
func (v *visit) planFrequency(items []service.Edit) any {
	for _, item := range items {
		id, _ := item.Values[item.Kind.Field("subscription_plan_id")].(string)
		if plan := get[*resources.Plan](v, id); plan != nil {
			return plan.Frequency
		}
	}
	return nil
}

// dayInput asks for a day in the shop's zone, and gives a subscription's field that day at the present time of day.
func (v *visit) dayInput(name, label, hint string) *input {
	now := v.Shop.Now.In(v.zone)
	return &input{Name: name, Label: label, Hint: hint, Type: "date", field: resources.Subscriptions.Field(name), parse: func(text string) (any, error) {
		if text == "" {
			return nil, nil
		}
		date, err := time.Parse(time.DateOnly, text)
		if err != nil {
			return nil, errors.New("must be a date")
		}
		return schedule.Instant(date.Add(time.Duration(now.Hour())*time.Hour+time.Duration(now.Minute())*time.Minute), v.zone), nil
	}}
}
