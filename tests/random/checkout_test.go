package random

import (
	"html"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"rondo/resources/money"
)

var (
	hiddenInput = regexp.MustCompile(`type="hidden" name="(.*?)" value="([^"]*)"`)
	promised    = regexp.MustCompile(`\n(\S+) today\.\nThen (\S+) .*?(\d+ [A-Z][a-z]+ \d{4})`)
)

// checksOutHere reports whether this sign-up goes through the hosted checkout. An address has only so many tries there.
func (g *game) checksOutHere() bool { return g.signUps%3 != 0 && g.signUps < 20 }

// browse gets a page, or with a form posts it, and follows no redirect.
func (g *game) browse(address string, form url.Values) (status int, body string) {
	method := http.MethodGet
	if form != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(g.t.Context(), method, address, strings.NewReader(form.Encode()))
	g.must(err)
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	response, err := http.DefaultTransport.RoundTrip(request)
	g.must(err)
	defer func() { _ = response.Body.Close() }()
	text, err := io.ReadAll(response.Body)
	g.must(err)
	return response.StatusCode, string(text)
}

// checkOut pays a cart at its checkout_url from two tabs, and holds the shop to what the customer has agreed to there.
func (g *game) checkOut(cart *resource) {
	address := g.customer.One(cart.Path()).Text("checkout_url")
	for range 2 {
		_, page := g.browse(address, nil)
		form := url.Values{"agree": {"true"}}
		for _, input := range hiddenInput.FindAllStringSubmatch(page, -1) {
			form.Set(input[1], html.UnescapeString(input[2]))
			form.Set(strings.TrimPrefix(input[1], "was."), html.UnescapeString(input[2]))
		}
		if status, answer := g.browse(address, form); status != http.StatusSeeOther {
			g.t.Fatalf("the checkout has answered %d: %s", status, answer)
		}
	}
	sessions := g.customer.Get(cart.Path() + "/payment_sessions").Data
	if len(sessions) != 1 {
		g.t.Fatalf("two tabs have made %d sessions", len(sessions))
	}
	g.finish(session{resource: sessions[0], order: cart})
	g.seen[aCheckout]++
	g.checkPromise(g.customer.One(cart.Path()))
}

func (g *game) checkPromise(placed *resource) {
	said := promised.FindStringSubmatch(placed.Text("accepted_terms"))
	next := g.customer.One(g.customer.One(placed.Path()+"/order_subscriptions").Path() + "/upcoming_runs?page[size]=1")
	total := func(r *resource) string {
		return money.Format(number(r, "total_amount_with_taxes_cents")+number(r, "carried_out_amount_cents"), "USD")
	}
	if g.SetsTotal && strings.Contains(placed.Text("accepted_terms"), "may change") {
		return
	}
	if said == nil || said[1] != total(placed) || said[2] != total(next) || said[3] != instant(next, "run_at").Format("2 January 2006") {
		g.t.Fatalf("the customer has paid %s, and is to pay %s at %s, but has agreed to: %s", total(placed), total(next), next.Text("run_at"), placed.Text("accepted_terms"))
	}
}
