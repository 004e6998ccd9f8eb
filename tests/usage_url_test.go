package tests

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"rondo/fixtures"
)

// meter is a plan's usage_url, which reports 7 units until it is told otherwise.
func (s *shop) meter(code string) (hook, *resource) {
	h := hook{&fixtures.Receiver{}, s}
	server := httptest.NewServer(h.Receiver)
	s.t.Cleanup(server.Close)
	h.says(`{"data":{"quantity":7}}`)
	return h, s.service(code, fields{"metered": true, "unit_amount_cents": 100, "usage_url": server.URL + "/usage?key=of-the-meter"})
}

// period returns the days that the last call asked about, once its signature has been checked.
func (h hook) period(plan *resource) string {
	h.s.t.Helper()
	call := h.All()[h.calls()-1]
	must(h.s.t, call.Verify(plan.Text("shared_secret")))
	asked, err := fixtures.Parse(call.Body)
	must(h.s.t, err)
	return fmt.Sprintf("%.10s %.10s", asked.Meta["from"], asked.Meta["to"])
}

func TestAUsageURLIsAskedBeforeEachBill(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g := s.takeCards()
		ada, _ := s.customer("ada@example.com")
		meter, plan := s.meter("CALLS")
		refused(t, s.patch(plan, fields{"metered": false}), 422, "usage_url")
		if shown := string(ada.get(plan.Path()).Body); strings.Contains(shown, "of-the-meter") || strings.Contains(shown, plan.Text("shared_secret")) {
			t.Errorf("a shopper sees %s", shown)
		}
		sub := s.subscribe(planned("CALLS", 1))
		s.Create("usage_records", fields{"order_subscription_item": s.itemOf(sub), "quantity": 1})
		has(t, s.of(sub, "upcoming_runs")[0], "total_amount_cents=100")
		equal(t, "calls for a preview", meter.calls(), 0)

		g.decline("card-a", "insufficient_funds")
		s.advanceTo("2027-02-01T01:00:00Z")
		g.decline("", "")
		s.advanceTo("2027-02-10")
		equal(t, "the first period", meter.period(plan), "2027-01-01 2027-02-01")
		equal(t, "calls, with a payment that was retried", meter.calls(), 1)

		meter.answers(http.StatusBadGateway, "")
		s.advanceTo("2027-03-01T00:01:00Z")
		has(t, s.fresh(sub), "status=active occurrencies=1")
		mentions(t, s.fresh(sub).Text("usage_error"), "502")
		s.desk().page("/subscriptions?status=awaiting_hook").wantText(t, 200, sub.Text("number"))
		s.desk().page("/subscriptions/"+sub.ID).wantText(t, 200, "usage_url, which gives no usable answer")
		refused(t, s.patch(sub, fields{"_run_now": true}), 503, "usage_url")
		equal(t, "the key of a call that comes again", meter.keys()[2], meter.keys()[1])
		meter.says(`{"data":{"quantity":3}}`)
		s.advanceTo("2027-03-10")
		has(t, s.Update(sub, fields{"_run_now": true}), "usage_error=")
		equal(t, "the period of an early run", meter.period(plan), "2027-03-01 2027-03-10")

		s.advanceTo("2027-03-20")
		s.Create("usage_records", fields{"order_subscription_item": s.itemOf(sub), "quantity": 2})
		refused(t, s.delete(sub), 423, "usage")
		meter.says(`{"success":true}`)
		has(t, ada.Update(sub, fields{"_cancel": true}), "status=cancelled")
		s.advanceTo("2027-03-20T00:01:00Z")
		refused(t, s.delete(sub), 423, "usage")
		s.verified()
		meter.says(`{"data":{"quantity":4}}`)
		s.advanceTo("2027-06-01")
		equal(t, "the last period", meter.period(plan), "2027-03-10 2027-03-20")
		s.wantBilled(sub, "0 800 300 300 600")
		equal(t, "the records", column(s.of(s.itemOf(sub), "usage_records"), "quantity"), words("1 7 3 3 2 4"))
		for _, p := range s.processes() {
			equal(t, "the URL's key is in a log", strings.Contains(p.Output(), "of-the-meter"), false)
		}
		s.verified()
	})
}

func TestAUsageURLsAnswerIsRecordedOnceAcrossACrashAndAChangeOfPlan(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		meter, plan := s.meter("CALLS")
		dearer := s.service("TEXTS", fields{"metered": true, "unit_amount_cents": 1000})
		sub := s.subscribe(planned("CALLS", 1), coffee)
		calls := s.itemOf(sub)
		s.advanceTo("2027-01-10")

		release := meter.hold(`{"data":{"quantity":7}}`)
		s.Create("usage_records", fields{"order_subscription_item": calls, "quantity": 1})
		s.Update(calls, fields{"subscription_plan": dearer})
		s.Create("usage_records", fields{"order_subscription_item": calls, "quantity": 2})
		eventually(t, "it is asked", func() bool { return meter.calls() > 0 })
		s.kill()
		release()
		s.restart()
		s.advanceTo("2027-02-02")
		equal(t, "the key after the crash", meter.keys()[meter.calls()-1], meter.keys()[0])
		s.verified()

		s.Update(calls, fields{"subscription_plan": plan})
		s.advanceTo("2027-02-05")
		meter.answers(http.StatusInternalServerError, "")
		refused(t, s.delete(calls), 204)
		s.jumpTo("2027-03-02")
		equal(t, "the period of a removed item", meter.period(plan), "2027-02-02 2027-02-05")
		meter.says(`{"data":{"quantity":5}}`)
		s.advanceTo("2027-03-03")
		s.wantBilled(sub, "1500 800 3500 1500 500")
		s.verified()
	})
}

func TestUnaskedUsageOutlastsAnExportAndIsBilledBeforeAnErasure(t *testing.T) {
	t.Parallel()
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
	meter, plan := s.meter("CALLS")
	s.Update(s.Model, fields{"group_same_day": true})
	sub, beans := s.subscribe(planned("CALLS", 1)), s.subscribe(coffee)
	s.advanceTo("2027-02-10")
	s.wantBilled(beans, "1500 1500")
	mentions(t, s.succeed("export", "order_subscriptions"), ",2027-02-01T00:00:00.000Z")

	customer := s.Update(s.One("/api/customers"), fields{"_request_anonymization": true})
	s.advanceTo("2027-02-11")
	has(t, s.fresh(customer), "anonymization_status=completed")
	s.wantBilled(sub, "0 700 700")

	s.succeed("import", s.file("reference,customer_email,frequency,next_run_at,sku_code,quantity,starts_at,rondo_usage_from\nR1,bo@example.com,monthly,2027-03-01,CALLS,1,2026-06-01,2027-02-01\n"))
	s.advanceTo("2027-03-02")
	equal(t, "the first period after an import", meter.period(plan), "2027-02-01 2027-03-01")
	s.verified()
}
