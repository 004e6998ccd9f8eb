package resources

import (
	"testing"
	"time"
)

func TestADeliveryIsRetriedTenTimes(t *testing.T) {
	now := at("2027-02-01 09:00")
	d := &Delivery{Status: "pending"}
	var waits []time.Duration
	for range 10 {
		d.Attempted(&Webhook{}, Answer{Code: 500}, 0, now)
		waits = append(waits, d.NextAttemptAt.Sub(now))
	}
	wantEqual(t, "waits", waits, []time.Duration{
		30 * time.Second, 2 * time.Minute, 10 * time.Minute, 30 * time.Minute,
		2 * time.Hour, 4 * time.Hour, 8 * time.Hour, 13 * time.Hour, 19 * time.Hour, 25 * time.Hour,
	})
	d.Attempted(&Webhook{}, Answer{Code: 500}, 0, now)
	wantEqual(t, "status", d.Status, "failed")
	wantTime(t, "next attempt", d.NextAttemptAt, "")
}

func TestChanceShortensAWaitByUpToATenth(t *testing.T) {
	for jitter, want := range map[float64]string{0: "2027-02-01 09:10", 0.5: "2027-02-01 09:09:30", 1: "2027-02-01 09:09"} {
		d := &Delivery{Status: "pending", Attempts: 2}
		d.Attempted(&Webhook{}, Answer{Code: 500}, jitter, at("2027-02-01 09:00"))
		wantTime(t, "next attempt", d.NextAttemptAt, want)
	}
}

func TestADeliveryIsNotGivenUpWhileTheCircuitIsOpen(t *testing.T) {
	d := &Delivery{Status: "pending", Attempts: 40}
	d.Attempted(&Webhook{CircuitState: "open"}, Answer{Code: 500}, 0, at("2027-02-01 09:00"))
	wantEqual(t, "status", d.Status, "pending")
}

func TestOnlyA2xxDelivers(t *testing.T) {
	for _, c := range []struct {
		story               string
		code                int
		status, shown, lane string
	}{
		{"OK", 200, "delivered", "200", FinishedLane},
		{"the last 2xx", 299, "delivered", "299", FinishedLane},
		{"a redirect", 300, "pending", "300", "hook"},
		{"no answer", 0, "pending", "", "hook"},
	} {
		t.Run(c.story, func(t *testing.T) {
			d := &Delivery{Status: "pending", WebhookID: "hook", ResponseCode: "500"}
			d.Attempted(&Webhook{}, Answer{Code: c.code}, 0, at("2027-02-01 09:00"))
			d.Derive()
			wantEqual(t, "status", d.Status, c.status)
			wantEqual(t, "response code", d.ResponseCode, c.shown)
			wantEqual(t, "lane", d.Lane, c.lane)
		})
	}
}

func TestWhenADeliveryIsSent(t *testing.T) {
	for _, c := range []struct {
		story, status, nextAttempt string
		webhook                    Webhook
		want                       bool
	}{
		{"a new one at once", "pending", "", Webhook{}, true},
		{"a retry on time", "pending", "2027-02-01 09:00", Webhook{}, true},
		{"not before its time", "pending", "2027-02-01 09:01", Webhook{}, false},
		{"before its time once the circuit is reset", "pending", "2027-02-01 09:01", Webhook{Resets: 1}, true},
		{"not while the circuit is open", "pending", "", Webhook{CircuitState: "open", ProbeAt: at("2027-02-01 09:01")}, false},
		{"as the probe, whatever its own time", "pending", "2027-02-02 09:00", Webhook{CircuitState: "open", ProbeAt: at("2027-02-01 09:00")}, true},
		{"not while the webhook is disabled", "pending", "", Webhook{Switch: Switch{DisabledAt: at("2027-01-01 09:00")}}, false},
		{"not again once it is delivered", "delivered", "", Webhook{Resets: 1}, false},
	} {
		t.Run(c.story, func(t *testing.T) {
			d := &Delivery{Status: c.status, NextAttemptAt: at(c.nextAttempt)}
			d.Derive()
			wantEqual(t, "due", d.Due(&c.webhook, at("2027-02-01 09:00")), c.want)
		})
	}
}

func TestAResetReleasesADeliveryOnlyOnce(t *testing.T) {
	w := &Webhook{Resets: 1}
	d := &Delivery{Status: "pending"}
	d.Attempted(w, Answer{Code: 500}, 0, at("2027-02-01 09:00"))
	d.Derive()
	wantEqual(t, "due", d.Due(w, at("2027-02-01 09:00:01")), false)
}

func TestEveryRepeatHasTheFirstDeliverysIDAndBody(t *testing.T) {
	w := &Webhook{CallbackURL: "https://example.com/new"}
	w.ID = "hook"
	first := &Delivery{Topic: "orders.place", EventID: "event", Body: `{"data":{}}`, Status: "failed", Attempts: 11, CallbackURL: "https://example.com/old"}
	first.ID = "first"
	second := first.Repeat(w)
	second.ID = "second"
	wantEqual(t, "message id", second.MessageID(), "first")
	wantEqual(t, "third", second.Repeat(w), &Delivery{
		Topic: "orders.place", EventID: "event", Body: `{"data":{}}`, BodyBytes: 11, Status: "pending",
		WebhookID: "hook", CallbackURL: "https://example.com/new", RepeatOf: "first",
	})
}
