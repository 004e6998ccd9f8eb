package random

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"rondo/fixtures"
)

// mutations has, for the type and the fields of a PATCH, the mutation that asks for the same. Its variables are the id and those fields.
var mutations = map[string]string{
	"order_subscriptions _skip":                 `($id: ID!) { skipNextOrder(id: $id)`,
	"order_subscriptions _undo_skip":            `($id: ID!) { undoSkip(id: $id)`,
	"order_subscriptions _activate":             `($id: ID!) { resumeSubscription(id: $id)`,
	"order_subscriptions _suspend":              `($id: ID!) { suspendSubscription(id: $id)`,
	"order_subscriptions _deactivate":           `($id: ID!) { pauseSubscription(id: $id)`,
	"order_subscriptions _deactivate resume_at": `($id: ID!, $resume_at: DateTime) { pauseSubscription(id: $id, until: $resume_at)`,
	"order_subscriptions _cancel":               `($id: ID!) { cancelSubscription(id: $id)`,
	"order_subscriptions _cancel_at_period_end": `($id: ID!) { cancelSubscription(id: $id, when: CYCLE_END)`,
	"order_subscriptions next_run_at":           `($id: ID!, $next_run_at: DateTime) { rescheduleSubscription(id: $id, nextRunAt: $next_run_at)`,
	"order_subscriptions frequency":             `($id: ID!, $frequency: String) { rescheduleSubscription(id: $id, frequency: $frequency)`,
	"order_subscription_items quantity":         `($id: ID!, $quantity: Int) { changeItem(id: $id, quantity: $quantity)`,
	"order_subscription_items _prorate quantity subscription_plan": `($id: ID!, $subscription_plan: ID!, $quantity: Int, $when: Timing) {
		changePlan(itemId: $id, planId: $subscription_plan, quantity: $quantity, when: $when)`,
}

// send has every other move that GraphQL can make go that way, so that the same model holds both APIs.
func (g *game) send(m move, path string, body any) (status int, refusals string) {
	mutation := mutations[strings.Join(append([]string{m.on.Type}, slices.Sorted(maps.Keys(m.fields))...), " ")]
	g.sent++
	if m.method != http.MethodPatch || mutation == "" || g.sent%2 == 0 {
		reply, err := m.by.Client.Do(g.t.Context(), m.method, path, body)
		g.must(err)
		return reply.Status, fmt.Sprint(reply.Errors)
	}
	g.seen[aMutation]++
	reply, err := m.by.Client.GraphQL(g.t.Context(), "mutation"+mutation+" { id } }", variablesOf(m))
	g.must(err)
	if len(reply.Errors) == 0 {
		return reply.Status, "by GraphQL"
	}
	status, _ = strconv.Atoi(reply.Errors[0].Extensions.Status)
	return cmp.Or(status, http.StatusInternalServerError), fmt.Sprint("by GraphQL ", reply.Errors)
}

func variablesOf(m move) fixtures.Fields {
	variables := fields{"id": m.on.ID}
	for name, value := range m.fields {
		variables[name] = value
		if related, ok := value.(*resource); ok {
			variables[name] = related.ID
		}
	}
	if m.fields["_prorate"] == true {
		variables["when"] = "NOW"
	}
	return variables
}
