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

const (
	pageRounds = 5
	pageTarget = 300 * time.Millisecond
)

// pages times the dashboard and the checkout of a shop of n imported subscriptions.
func (s *shop) pages(ctx context.Context, n int) error {
	jar, err := cookiejar.New(nil)
	if err := errors.Join(err, s.start(ctx)); err != nil {
		return err
	}
	browser := &http.Client{Jar: jar}
	load := func(method, path, form string) (time.Duration, error) {
		address, sign := s.Client.URL+"/admin"+path, "Sign out"
		if strings.HasPrefix(path, "http") { // A page for customers.
			address, sign = path, "<form"
		}
		request, err := http.NewRequestWithContext(ctx, method, address, strings.NewReader(form))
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
		if response.StatusCode != http.StatusOK || !strings.Contains(string(body), sign) {
			err = fmt.Errorf("%s answered %d, or lacks %q", path, response.StatusCode, sign)
		}
		return time.Since(began), err
	}
	if _, err := load(http.MethodPost, "/sign-in?next=/admin/settings", url.Values{"client_id": {"bench"}, "client_secret": {s.secret}}.Encode()); err != nil {
		return err
	}
	customer, order := s.One("/api/customers").ID, s.One("/api/orders")
	sku := s.One("/api/skus")
	cart := s.Cart(s.market, "customer0000777@example.com", lines...)
	for _, page := range [][2]string{
		{"the list", "/subscriptions"}, {"active ones by next run", "/subscriptions?status=active&sort=next_run_at"},
		{"sorted without an index", "/subscriptions?sort=-subtotal_amount_cents"}, {"a whole email", "/subscriptions?q=customer0000777@example.com"},
		{"an order number", "/subscriptions?q=" + order.Text("number")}, {"a name that no one has", "/subscriptions?q=nobody"},
		{"one subscription", "/subscriptions/" + s.template}, {"a name that all have", "/subscriptions?q=lund"},
		{"sorted by name", "/subscriptions?sort=customer_name"}, {"sorted by SKU", "/subscriptions?sort=sku_code"},
		{"active ones by quantity", "/subscriptions?status=active&sort=-quantity"}, {"asking before a bulk delete", "/bulk?action=delete&id=" + s.template},
		{"whom to subscribe", "/subscriptions/new"}, {"a new subscription", "/subscriptions/new?customer=" + customer}, {"a new order", "/orders/new?customer=" + customer},
		{"customers", "/customers"}, {"customers, by a name that no one has", "/customers?q=nobody"}, {"customers, by a name that all have", "/customers?q=lund"},
		{"one customer", "/customers/" + customer}, {"orders", "/orders"}, {"orders, by a name that no one has", "/orders?q=nobody"},
		{"orders, by a name that all have", "/orders?q=lund"}, {"orders, by date", "/orders?to=2020-01-01"}, {"one order", "/orders/" + order.ID},
		{"search for a number", "/search?q=" + order.Text("number")}, {"search for a name that no one has", "/search?q=nobody"}, {"search for a name that all have", "/search?q=lund"},
		{"activity", "/activity"}, {"activity, by a name that no one has", "/activity?q=nobody"}, {"activity, of a kind that none is", "/activity?what=cancel"},
		{"emails", "/emails"}, {"the overview", ""}, {"analytics", "/analytics"}, {"products", "/products"}, {"discounts", "/discounts"}, {"API keys", "/keys"},
		{"settings", "/settings"}, {"the team", "/settings/team"}, {"mail", "/settings/mail"}, {"one product", "/products/" + sku.ID},
		{"shipping", "/settings/shipping"}, {"tax", "/settings/tax"}, {"payments", "/settings/payments"}, {"subscription terms", "/settings/subscriptions"},
		{"a signup link", s.Client.URL + "/subscribe/" + sku.ID}, {"the checkout", s.One(cart.Path()).Text("checkout_url")}, {"the checklist", "/setup"},
	} {
		took := make(timings, pageRounds)
		for i := range took {
			if took[i], err = load(http.MethodGet, page[1], ""); err != nil {
				return err
			}
		}
		report(fmt.Sprintf("Dashboard at %d: %s", n, page[0]), "median %s, slowest %s: %s", took.at(50), took.at(100), judge(took.at(50) < pageTarget))
	}
	return nil
}
