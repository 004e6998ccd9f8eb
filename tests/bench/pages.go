package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"
	"time"
)

const pageRounds = 5

// pages times the dashboard of a shop of n imported subscriptions.
func (s *shop) pages(ctx context.Context, n int) error {
	jar, err := cookiejar.New(nil)
	if err := errors.Join(err, s.start(ctx)); err != nil {
		return err
	}
	browser := &http.Client{Jar: jar}
	load := func(method, path, form string) (time.Duration, error) {
		request, err := http.NewRequestWithContext(ctx, method, s.Client.URL+"/admin"+path, strings.NewReader(form))
		if err != nil {
			return 0, err
		}
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
		began := time.Now()
		response, err := browser.Do(request)
		if err != nil {
			return 0, err
		}
		defer func() { _ = response.Body.Close() }()
		body, err := io.ReadAll(response.Body)
		if response.StatusCode != http.StatusOK || !strings.Contains(string(body), "Sign out") {
			err = fmt.Errorf("%s answered %d, or signed no one in", path, response.StatusCode)
		}
		return time.Since(began), err
	}
	if _, err := load(http.MethodPost, "/sign-in?next=/admin/settings", url.Values{"client_id": {"bench"}, "client_secret": {s.secret}}.Encode()); err != nil {
		return err
	}
	for _, page := range [][2]string{
		{"the list", "/subscriptions"}, {"active ones by next run", "/subscriptions?status=active&sort=next_run_at"},
		{"sorted without an index", "/subscriptions?sort=-subtotal_amount_cents"}, {"a whole email", "/subscriptions?q=customer0000777@example.com"},
		{"an order number", "/subscriptions?q=" + s.One("/api/orders").Text("number")}, {"a name that no one has", "/subscriptions?q=nobody"},
		{"one subscription", "/subscriptions/" + s.template}, {"activity", "/activity"},
	} {
		took := make(timings, pageRounds)
		for i := range took {
			if took[i], err = load(http.MethodGet, page[1], ""); err != nil {
				return err
			}
		}
		report(fmt.Sprintf("Dashboard at %d: %s", n, page[0]), "median %s", took.at(50))
	}
	return nil
}
