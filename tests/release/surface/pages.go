package surface

import (
	"context"
	"fmt"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"

	"rondo/fixtures"
	"rondo/tests/release"
)

// pages are the addresses that the description leaves out; a new page belongs here before its release is recorded.
// Those that the binary shows are listed. A type in braces stands for the id of one of its records.
var pages = []string{
	"/", "/assets/icon.svg", "/assets/site.css",
	"/admin", "/admin/", "/admin/sign-in", "/admin/sign-out", "/admin/links/token",
	"/admin/subscriptions", "/admin/subscriptions.csv", "/admin/subscriptions/{order_subscriptions}",
	"/admin/bulk?action=pause&id={order_subscriptions}", "/admin/bulk/{bulk_operations}",
	"/admin/orders", "/admin/orders/{orders}", "/admin/activity", "/admin/emails", "/admin/import",
	"/admin/webhooks", "/admin/webhooks/{webhooks}", "/admin/deliveries/{event_callbacks}",
	"/admin/settings", "/admin/settings/models/{subscription_models}", "/admin/settings/plans/{subscription_plans}",
	"/assets/site.js", "/admin/lost-password", "/admin/setup", "/admin/search", "/admin/analytics", "/admin/keys",
	"/admin/customers", "/admin/customers/{customers}", "/admin/subscriptions/new", "/admin/orders/new",
	"/admin/subscriptions-list.csv", "/admin/orders.csv", "/admin/activity.csv",
	"/admin/products", "/admin/products/{skus}", "/admin/discounts", "/subscribe/{skus}",
	"/admin/settings/subscriptions", "/admin/settings/shipping", "/admin/settings/tax", "/admin/settings/payments", "/admin/settings/mail", "/admin/settings/team",
	"/portal", "/portal/", "/portal/sign-in", "/portal/sign-out", "/portal/links/token",
}

// addPages visits as someone who is signed in to both areas, since a stranger is sent to sign in whatever the address.
func (s Surface) addPages(ctx context.Context, admin *fixtures.Client) error {
	b := fixtures.NewBuilder(ctx, admin)
	browser, err := signIn(ctx, b)
	if err != nil {
		return err
	}
	for _, page := range pages {
		path := placeholder.ReplaceAllStringFunc(page, func(typ string) string { return b.One("/api/" + strings.Trim(typ, "{}")).ID })
		shown, err := visit(ctx, browser, http.MethodGet, admin.URL+path, nil)
		if err != nil {
			return err
		}
		if shown {
			s.add("page GET " + page)
		}
	}
	return b.Err
}

func signIn(ctx context.Context, b *fixtures.Builder) (*http.Client, error) {
	jar, err := cookiejar.New(nil)
	if err != nil {
		return nil, err
	}
	browser := &http.Client{Jar: jar, CheckRedirect: stayOnServer}
	link := b.Create("portal_links", fixtures.Fields{"customer_email": release.CustomerEmail}).Text("url")
	if b.Err != nil {
		return nil, b.Err
	}
	for path, form := range map[string]url.Values{
		"/admin/sign-in": {"client_id": {release.ClientID}, "client_secret": {release.ClientSecret}},
		strings.TrimPrefix(link, release.PublicURL): {"nonce": {strings.Repeat("N", 64)}},
	} {
		entered, err := visit(ctx, browser, http.MethodPost, b.Client.URL+path, form)
		if err != nil {
			return nil, err
		}
		if !entered {
			return nil, fmt.Errorf("cannot sign in at %s", path)
		}
	}
	return browser, nil
}

func stayOnServer(next *http.Request, earlier []*http.Request) error {
	if next.URL.Host != earlier[0].URL.Host || len(earlier) > 5 {
		return http.ErrUseLastResponse
	}
	return nil
}

// visit reports whether a request leads to a page, other than one that asks to sign in.
func visit(ctx context.Context, browser *http.Client, method, address string, form url.Values) (bool, error) {
	request, err := http.NewRequestWithContext(ctx, method, address, strings.NewReader(form.Encode()))
	if err != nil {
		return false, err
	}
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	response, err := browser.Do(request)
	if err != nil {
		return false, err
	}
	shown := response.StatusCode == http.StatusOK && !strings.HasSuffix(response.Request.URL.Path, "/sign-in")
	return shown, response.Body.Close()
}
