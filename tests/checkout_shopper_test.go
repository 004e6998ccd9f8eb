package tests

import (
	"html"
	"net/url"
	"regexp"
	"strings"
	"testing"
)

// shopper is someone at the hosted checkout, without a browser.
type shopper struct {
	*visitor
	page webPage
}

func shopAt(t *testing.T, address string) *shopper {
	v := newVisitor(t)
	return &shopper{v, v.get(address)}
}

func (s *shop) signupURL(code string) string {
	return s.url + "/subscribe/" + s.One("/api/skus?filter[q][code_eq]="+code).ID
}

// testCards gives the shop the method that the checklist's test cards are.
func (s *shop) testCards() *resource {
	gateway := s.Create("external_gateways", fields{"name": "Test cards", "partial_refunds": true})
	return s.Create("payment_methods", fields{"name": "Card", "payment_source_type": "external_payments", "payment_gateway": gateway, "auto_capture": true})
}

var markup = regexp.MustCompile(`(?s)<(select|datalist|head)\b.*?</(select|datalist|head)>|<[^>]*>`)

// text is what a reader sees of the page.
func (p webPage) text() string {
	return strings.Join(strings.Fields(html.UnescapeString(markup.ReplaceAllString(p.body, " "))), " ")
}

// filled returns the page's form with some text in it, with pairs of a name and a value set.
func (p webPage) filled(t *testing.T, text string, pairs ...string) url.Values {
	t.Helper()
	form := p.form(t, text)
	for i := 0; i < len(pairs); i += 2 {
		form.Set(pairs[i], pairs[i+1])
	}
	return form
}

func (b *shopper) submit(text string, pairs ...string) *shopper {
	b.t.Helper()
	b.page = b.send(b.page.url, b.page.filled(b.t, text, pairs...))
	return b
}

func (b *shopper) choose(pairs ...string) *shopper { return b.submit(`value="buy"`, pairs...) }

// tell fills in the details of someone in California, with any changes.
func (b *shopper) tell(email string, pairs ...string) *shopper {
	b.t.Helper()
	return b.submit(`value="details"`, append([]string{
		"email", email, "first_name", "Noor", "last_name", "Quill", "line_1", "9 Mill Lane", "city", "Oakland", "zip_code", "94607", "country_code", "US", "state_code", "California",
	}, pairs...)...)
}

func (b *shopper) update(pairs ...string) *shopper {
	return b.submit(`value="pay"`, append(pairs, "update", "total")...)
}

func (b *shopper) pay(pairs ...string) *shopper {
	return b.submit(`value="pay"`, append([]string{"agree", "true"}, pairs...)...)
}

// giveCard answers a test shop's card page.
func (b *shopper) giveCard(renewals string) *shopper {
	b.t.Helper()
	mentions(b.t, b.page.url, "/test/")
	b.page = b.send(b.page.url, url.Values{"answer": {"approve"}, "renewals": {renewals}})
	return b
}

func (b *shopper) sees(texts ...string) *shopper {
	b.t.Helper()
	for _, text := range texts {
		mentions(b.t, b.page.text(), text)
	}
	return b
}

func (b *shopper) misses(texts ...string) *shopper {
	b.t.Helper()
	for _, text := range texts {
		if strings.Contains(b.page.body, text) {
			b.t.Errorf("the page has %q: %s", text, b.page.text())
		}
	}
	return b
}
