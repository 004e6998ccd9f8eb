package tests

import (
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"
	"time"

	"rondo/fixtures"
)

func TestTheDemosHistoryEndsTodayAndFillsTheAnalytics(t *testing.T) {
	t.Parallel()
	receiver, outside := &fixtures.Receiver{}, http.NewServeMux()
	outside.Handle("/webhook", receiver)
	outside.HandleFunc("/bank/", fixtures.Bank)
	outside.HandleFunc("/bank/refund", fixtures.BankRefund)
	server := httptest.NewServer(outside)
	t.Cleanup(server.Close)
	s := &shop{t: t, site: &site{t: t, dir: t.TempDir(), env: adminVariables, flags: []string{"--test-mode"}, quickServer: true}}
	s.start()
	s.user = s.admin()
	must(t, fixtures.PlayExample(s.Builder, receiver, server.URL+"/webhook", io.Discard))
	history := &fixtures.History{
		Builder: s.Builder, BankURL: server.URL + "/bank", Today: time.Date(2027, 3, 17, 14, 30, 0, 0, time.UTC),
		Grant: fields{"client_id": adminID, "client_secret": adminSecret},
	}
	_, err := history.Play()
	must(t, err)

	has(t, s.One("/api/clock"), "now=2027-03-17T14:30:00.000Z")
	equal(t, "missed runs", s.count("/api/recurring_order_copies?filter[q][status_eq]=aborted"), 0)
	equal(t, "partial refunds", s.count("/api/orders?filter[q][payment_status_eq]=partially_refunded"), 2)
	equal(t, "disputes", s.count("/api/disputes"), 2)
	equal(t, "customers without a name", s.count("/api/customers?filter[q][last_name_null]=true"), 0)
	page := s.analytics("")
	equal(t, "months", len(page.figures("Revenue by month")), 10)
	for _, part := range strings.Split("New,Expanded,Reduced,Lost,By choice,Failed payment,Other endings,Recovered,Still unpaid,Not recovered", ",") {
		if !regexp.MustCompile(`\n` + part + `: −?\$?[1-9]`).MatchString(page.body) {
			t.Errorf("no month has anything to show as %s", part)
		}
	}
	s.verified()

	b := openBrowser(t)
	b.signIn(s)
	b.click("Analytics")
	b.sees("came back", "paused", "resumed", "Too expensive 3")
	b.inspect("analytics")
	b.press("Churn by month")
	b.press("Declined renewals by month")
	b.inspect("analytics-tables")
}
