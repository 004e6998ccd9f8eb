package resources

import "testing"

func TestAWebhookNeedsAKnownTopic(t *testing.T) {
	for _, c := range []struct{ story, topic, want string }{
		{"one event", "orders.place", ""},
		{"all of a type", "memberships.*", ""},
		{"everything", "*", ""},
		{"a slip gets a hint", "orders.placed", `topic - "orders.placed" is not a topic; the nearest valid one is "orders.place"`},
		{"half a wildcard", "order*", `topic - "order*" is not a topic`},
	} {
		t.Run(c.story, func(t *testing.T) {
			w := &Webhook{Topic: c.topic}
			wantRefusal(t, w.Validate(), c.want)
		})
	}
}

func TestWhichEventsAWebhookIsSent(t *testing.T) {
	for _, c := range []struct {
		story, topic, disabledAt, event string
		want                            bool
	}{
		{"its own event", "orders.cancel", "", "orders.cancel", true},
		{"any of its type", "orders.*", "", "orders.cancel", true},
		{"any at all", "*", "", "memberships.lapse", true},
		{"not one that only starts the same", "orders.cancel", "", "orders.cancel_subscriptions", false},
		{"not another type's", "orders.*", "", "order_subscriptions.cancel", false},
		{"none while it is disabled", "*", "2027-01-01 09:00", "orders.cancel", false},
	} {
		t.Run(c.story, func(t *testing.T) {
			w := &Webhook{Topic: c.topic, Switch: Switch{DisabledAt: at(c.disabledAt)}}
			wantEqual(t, "wanted", w.Wants(&Event{Name: c.event}), c.want)
		})
	}
}

func TestFailuresOpenTheCircuitAndSlowItsProbes(t *testing.T) {
	for _, c := range []struct {
		story                string
		earlier              int64
		state, probe         string
		wantState, wantProbe string
	}{
		{"the 29th leaves it closed", 28, "closed", "", "closed", ""},
		{"the 30th opens it, with a probe in five minutes", 29, "closed", "", "open", "2027-02-01 09:05"},
		{"a failed probe waits ten minutes", 30, "open", "2027-02-01 09:00", "open", "2027-02-01 09:10"},
		{"the next waits twenty", 31, "open", "2027-02-01 09:00", "open", "2027-02-01 09:20"},
		{"none waits more than an hour", 100, "open", "2027-02-01 09:00", "open", "2027-02-01 10:00"},
		{"a call that was already out does not put off the probe", 30, "open", "2027-02-01 09:04", "open", "2027-02-01 09:04"},
	} {
		t.Run(c.story, func(t *testing.T) {
			w := &Webhook{Failures: c.earlier, CircuitState: c.state, ProbeAt: at(c.probe)}
			w.Answered(Answer{Code: 500}, at("2027-02-01 09:00"))
			wantEqual(t, "circuit", w.CircuitState, c.wantState)
			wantTime(t, "probe", w.ProbeAt, c.wantProbe)
		})
	}
}

func TestASuccessEndsARowOfFailures(t *testing.T) {
	for _, c := range []struct {
		story         string
		webhook, want Webhook
	}{
		{"the count starts over", Webhook{CircuitState: "closed", Failures: 29}, Webhook{CircuitState: "closed"}},
		{"a good probe closes the circuit, and releases what waits",
			Webhook{CircuitState: "open", Failures: 31, ProbeAt: at("2027-02-01 09:00")}, Webhook{CircuitState: "closed", Resets: 1}},
	} {
		t.Run(c.story, func(t *testing.T) {
			c.webhook.Answered(Answer{Code: 200}, at("2027-02-01 09:00"))
			wantEqual(t, "webhook", c.webhook, c.want)
		})
	}
}

func TestResettingAHealthyWebhookChangesNothing(t *testing.T) {
	w := &Webhook{CircuitState: "closed"}
	w.ResetCircuit()
	wantEqual(t, "webhook", w, &Webhook{CircuitState: "closed"})
}
