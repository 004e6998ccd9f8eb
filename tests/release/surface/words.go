package surface

import (
	"context"
	"net/http"
	"net/url"

	"rondo/fixtures"
	"rondo/resources"
	"rondo/service/filter"
)

// The description has no list of topics or predicates. So those of this checkout are tried, and the ones that the binary takes are listed.

func (s Surface) addTopics(ctx context.Context, admin *fixtures.Client) error {
	for _, topic := range resources.Topics() {
		webhook := fixtures.Body("webhooks", "", fixtures.Fields{"topic": topic, "callback_url": admin.URL})
		reply, err := admin.Do(ctx, http.MethodPost, "/api/webhooks", webhook)
		if err != nil {
			return err
		}
		if reply.Status == http.StatusCreated {
			s.add("topic " + topic)
		}
	}
	return nil
}

func (s Surface) addPredicates(ctx context.Context, admin *fixtures.Client) error {
	samples := []struct{ typ, attribute, value string }{
		{"string", "customer_email", "true"}, {"integer", "occurrencies", "1"}, {"boolean", "past_due", "true"},
		{"time", "next_run_at", "2027-01-01"}, {"object", "metadata", `{"a":1}`},
	}
	for _, predicate := range filter.Predicates {
		for _, sample := range samples {
			query := url.Values{"filter[q][" + sample.attribute + "_" + predicate + "]": {sample.value}, "page[size]": {"1"}}
			reply, err := admin.Do(ctx, http.MethodGet, "/api/order_subscriptions?"+query.Encode(), nil)
			if err != nil {
				return err
			}
			if reply.Status == http.StatusOK {
				s.add("predicate "+predicate, sample.typ)
			}
		}
	}
	return nil
}
