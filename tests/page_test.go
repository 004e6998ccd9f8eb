package tests

import (
	"fmt"
	"html"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rondo/resources"
	"rondo/resources/schema"
)

// visitor asks for pages without a browser, and keeps its cookies.
type visitor struct {
	t      *testing.T
	client *http.Client
}

type webPage struct {
	status    int
	url, body string
	header    http.Header
}

func newVisitor(t *testing.T) *visitor {
	jar, err := cookiejar.New(nil)
	must(t, err)
	return &visitor{t: t, client: &http.Client{Jar: jar}}
}

// send posts a form, or with none gets a page. Headers come as pairs.
func (v *visitor) send(address string, form url.Values, headers ...string) webPage {
	method := map[bool]string{true: http.MethodGet, false: http.MethodPost}[form == nil]
	request, err := http.NewRequestWithContext(v.t.Context(), method, address, strings.NewReader(form.Encode()))
	must(v.t, err)
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response, err := v.client.Do(request)
	must(v.t, err)
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(response.Body)
	must(v.t, err)
	return webPage{response.StatusCode, response.Request.URL.String(), string(body), response.Header}
}

func (v *visitor) get(address string) webPage { return v.send(address, nil) }

// form returns the hidden inputs of the first form that has some text in it.
func (p webPage) form(t *testing.T, text string) url.Values {
	t.Helper()
	for _, form := range regexp.MustCompile(`(?s)<form.*?</form>`).FindAllString(p.body, -1) {
		if strings.Contains(form, text) {
			values := url.Values{}
			for _, input := range regexp.MustCompile(`type="hidden" name="(.*?)" value="([^"]*)"`).FindAllStringSubmatch(form, -1) {
				values.Set(input[1], html.UnescapeString(input[2]))
				values.Set(strings.TrimPrefix(input[1], "was."), html.UnescapeString(input[2]))
			}
			return values
		}
	}
	t.Fatalf("no form has %q in %s", text, p.body)
	return nil
}

func (s *shop) staff(id, secret string) *visitor {
	v := newVisitor(s.t)
	mentions(s.t, v.send(s.url+"/admin/sign-in?next=/admin/orders", url.Values{"client_id": {id}, "client_secret": {secret}}).body, "Sign out")
	return v
}

// follow opens a link to the portal.
func follow(t *testing.T, link string) webPage {
	v := newVisitor(t)
	return v.send(link, v.get(link).form(t, "Continue"))
}

func TestFormsResistOtherSitesAndDoubleClicks(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g, sub := s.takeCards(), s.subscribe(coffee)
		admin, address := s.staff(adminID, adminSecret), s.url+"/admin/subscriptions/"+sub.ID
		page := admin.get(address)
		mentions(t, page.header.Get("Content-Security-Policy"), "default-src 'none'")
		equal(t, "CORS", admin.send(address, nil, "Origin", "https://other.example").header.Get("Access-Control-Allow-Origin"), "")

		run := page.form(t, "_run_now")
		equal(t, "from another site", admin.send(address, run, "Sec-Fetch-Site", "same-site").status, 403)
		equal(t, "from another origin", admin.send(address, run, "Origin", "https://other.example").status, 403)
		equal(t, "from another sign-in", s.staff(adminID, adminSecret).send(address, run).status, 403)
		mentions(t, newVisitor(t).send(address, run).body, "nothing was changed")
		has(t, s.fresh(sub), "occurrencies=0")

		other := admin.get(address).form(t, "_run_now")
		note := page.form(t, "Add a note")
		note.Set("name", "Once")
		together(6, func(i int) { equal(t, "status", admin.send(address, []url.Values{run, note}[i%2]).status, 200) })
		mentions(t, admin.send(address, run).body, "The order is made")
		mentions(t, admin.send(address, other).body, "nothing was done")
		equal(t, "charges", len(g.moved()), 2)
		equal(t, "notes", s.count("/api/attachments"), 1)

		plain := &http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
		signIn := (&visitor{t: t, client: plain}).send(s.url+"/admin/sign-in?next=//other.example", url.Values{"client_id": {adminID}, "client_secret": {adminSecret}})
		mentions(t, signIn.header.Get("Set-Cookie"), "Path=/admin; HttpOnly; SameSite=Lax")
		equal(t, "where a sign-in leads", signIn.header.Get("Location"), "/admin")

		cookie, _, _ := strings.Cut(signIn.header.Get("Set-Cookie"), ";")
		_, secret, _ := strings.Cut(cookie, "=")
		refused(t, s.anonymous().do(http.MethodPost, "/oauth/token", fields{"grant_type": "refresh_token", "client_id": adminID, "client_secret": adminSecret, "refresh_token": secret}), 400)
		stranger := newVisitor(t)
		stranger.send(s.url+"/admin/sign-out", stranger.send(address, nil, "Cookie", cookie).form(t, "Sign out"), "Cookie", cookie)
		mentions(t, stranger.send(address, nil, "Cookie", cookie).url, "/admin/sign-in")
	})
}

func TestAReadOnlyIntegrationChangesNothing(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		hook, sub := s.listen("*").webhook, s.subscribe(coffee)
		app := s.Create("applications", fields{"name": "BI", "kind": "integration", "role": "read_only"})
		reader, address := s.staff(app.Text("client_id"), app.Text("client_secret")), s.url+"/admin/subscriptions/"+sub.ID
		for _, path := range []string{
			"", "/subscriptions", "/subscriptions/" + sub.ID, "/orders", "/orders/" + s.One("/api/orders").ID, "/activity", "/webhooks", "/webhooks/" + hook.ID,
			"/deliveries/" + s.One("/api/event_callbacks").ID, "/emails", "/import", "/settings", "/settings/models/" + s.Model.ID,
		} {
			page := reader.get(s.url + "/admin" + path)
			if page.status != 200 || strings.Contains(page.body, `<button class="primary">Save`) || strings.Contains(page.body, "popover") || strings.Contains(page.body, "whsec_") {
				t.Errorf("%s is a %d, or shows a control or a secret: %s", path, page.status, page.body)
			}
		}
		skip := s.staff(adminID, adminSecret).get(address).form(t, "_skip")
		skip.Set("token", reader.get(address).form(t, "Sign out").Get("token"))
		mentions(t, reader.send(address, skip).body, "can change nothing")
		has(t, s.fresh(sub), "next_run_at=2027-02-01T00:00:00.000Z")
		equal(t, "lines of an export", strings.Count(reader.get(s.url+"/admin/subscriptions.csv?q=ada").body, "\n"), 2)
		equal(t, "lines of an empty export", strings.Count(reader.get(s.url+"/admin/subscriptions.csv?status=paused").body, "\n"), 1)

		s.delete(app)
		mentions(t, reader.get(address).url, "/admin/sign-in")
		equal(t, "a sales channel", newVisitor(t).send(s.url+"/admin/sign-in", url.Values{"client_id": {s.channel().Text("client_id")}}).status, 403)
	})
}

func TestTheSubscriptionPageHasEveryControlOfTheAPI(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Create("subscription_discounts", fields{"name": "Loyal", "percentage": 5, "code": "LOYAL", "from_installment": 2})
		s.Update(s.PaymentMethod, fields{"fields": []fields{{"name": "po"}}})
		_, late := pastDue(s, "insufficient_funds")
		s.Source = fields{"payment_source_token": "card-b"}
		active := s.Update(s.subscribe(coffee), fields{"_add_tags": "vip"})
		s.Update(s.Market.Market, fields{"subscription_model": nil})
		draft := s.Create("order_subscriptions", fields{"customer": s.One("/api/customers"), "market": s.Market.Market, "frequency": "weekly"})
		admin, pages := s.staff(adminID, adminSecret), ""
		for _, sub := range []*resource{late, active, draft} {
			pages += admin.get(s.url + "/admin/subscriptions/" + sub.ID).body
		}
		s.Update(active, fields{"_skip": true})
		pages += admin.get(s.url+"/admin/subscriptions/"+active.ID).body + admin.get(s.url+"/admin/subscriptions/new?email=ada@example.com").body
		s.Update(active, fields{"_cancel": true})
		pages += admin.get(s.url + "/admin/subscriptions/" + active.ID).body
		for _, f := range slices.Concat(resources.Subscriptions.Fields, resources.Subscriptions.Inputs) {
			if f.Writers.Has(schema.Admin) && !f.Once && !regexp.MustCompile(`(name="|name="do" value=")`+f.Name).MatchString(pages) {
				if f.Name != "billing_address_id" && f.Name != "shipping_address_id" && f.Name != "_remove_tags" {
					t.Errorf("the page has no control for %s", f.Name)
				}
			}
		}
		address := s.url + "/admin/subscriptions/" + draft.ID
		form := admin.get(address).form(t, `value="shipping_address`)
		for name, value := range map[string]string{"last_name": "Lund", "line_1": "2 Quay", "city": "Cork", "country_code": "ie"} {
			form.Set(name, value)
		}
		before := s.count("/api/addresses")
		mentions(t, admin.send(address, form).body, "2 Quay<br>Cork<br>IE")
		has(t, s.fresh(draft), "customer_name=Lund")
		equal(t, "addresses", s.count("/api/addresses"), before+1)
	})
}

func TestALinkWorksOnceAndOpensOnlyItsCustomers(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		bobsToken, bob := s.customer("bob@example.com")
		s.takeCards()
		adas := s.subscribe(coffee)
		bobs := s.subscribeAs("bob@example.com", "Bob", "Quill", coffee)
		refused(t, s.post("portal_links", nil), 422, "customer")
		refused(t, s.post("portal_links", fields{"customer_email": "nobody@example.com"}), 422, "not the email of a customer")
		refused(t, bobsToken.post("portal_links", fields{"customer": s.One(adas.Path() + "/customer")}), 404)

		link := bobsToken.Create("portal_links", nil)
		has(t, s.fresh(link), "url= used_at=")
		scanner, v := newVisitor(t), newVisitor(t)
		scanned := scanner.get(link.Text("url"))
		scanner.send(link.Text("url"), url.Values{})
		press := v.get(link.Text("url")).form(t, "Continue")
		together(2, func(int) { mentions(t, newVisitor(t).send(link.Text("url"), press).body, "Bob Quill") })
		page := v.send(link.Text("url"), press)
		mentions(t, scanner.send(link.Text("url"), scanned.form(t, "Continue")).body, "That link has been used")
		if strings.Contains(page.body, "ada@") || strings.Contains(page.body, adas.ID) || strings.Count(page.body, "No. ") != 1 || strings.Count(page.body, "/portal/orders/") != 1 {
			t.Errorf("Bob sees more than his subscription and his order: %s", page.body)
		}

		adasPage := follow(t, s.portalLink())
		for _, control := range []string{"_deactivate", "_skip", `value="address`} {
			form := adasPage.form(t, control)
			form.Set("token", page.form(t, "Sign out").Get("token"))
			form.Set("city", "Elsewhere")
			equal(t, "Ada's "+control+" from Bob", v.send(s.url+"/portal", form).status, 422)
		}
		own, item := "/portal/subscriptions/"+adas.ID, "/items/"+s.itemOf(adas).ID
		for _, path := range []string{
			own, own + "/skip", own + "/cancel", own + "/frequency", own + "/payment", own + item, own + item + "/review?quantity=9",
			"/portal/subscriptions/" + s.One(bob.Path()+"/order_subscriptions").ID + item, "/portal/orders/" + s.One(adas.Path()+"/source_order").ID,
		} {
			equal(t, "where Bob ends up from "+path, v.get(s.url+path).url, s.url+"/portal")
		}
		s.card(bobs, "card-b")
		card := v.get(s.url+"/portal").form(t, "Pay this way")
		card.Set("way", s.One(adas.Path()+"/customer_payment_source").ID)
		equal(t, "Ada's card for Bob", v.send(s.url+"/portal", card).status, 422)
		equal(t, "Ada's history", s.history(adas), words("create activate"))

		portal, _ := url.Parse(s.url + "/portal")
		mentions(t, v.send(s.url+"/admin", nil, "Cookie", "rondo_admin="+v.client.Jar.Cookies(portal)[0].Value).url, "/admin/sign-in")
		s.Update(bob, fields{"password": "a new one entirely"})
		mentions(t, v.get(s.url+"/portal").url, "/portal/sign-in")
	})
}

func TestAStalePageChangesNothing(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g, sub := s.takeCards(), s.subscribe(coffee)
		admin, ada, link := s.staff(adminID, adminSecret), newVisitor(t), s.portalLink()
		address, bulk, settings := s.url+"/admin/subscriptions/"+sub.ID, s.url+"/admin/bulk?action=run_now&id="+sub.ID, s.url+"/admin/settings/mail"
		move := ada.send(link, ada.get(link).form(t, "Continue")).form(t, "Move it")
		schedule, confirm := admin.get(address).form(t, `value="schedule`), admin.get(bulk).form(t, "Confirm")
		move.Set("next_run_at", "2027-02-03")
		schedule.Set("next_run_at", "2027-02-03T00:00")

		s.advanceTo("2027-02-01T01:00:00Z")
		mentions(t, ada.send(s.url+"/portal", move).body, "nothing was done")
		mentions(t, admin.send(address, schedule).body, "Next order: has changed since the page was shown")
		again := admin.send(bulk, confirm).body
		mentions(t, again, "nothing was done")
		mentions(t, again, "would be charged again: "+sub.Text("number"))
		s.advanceTo("2027-02-10")
		equal(t, "charges", len(g.moved()), 2)

		mail := admin.get(settings+"/cancelled").form(t, `value="sending`)
		mail.Set("email_copies", "care@example.com")
		s.Update(s.One("/api/settings/shop"), fields{"email_copies": fields{"renewed": words("books@example.com")}})
		admin.send(settings+"/cancelled", mail)
		equal(t, "copies", s.One("/api/settings/shop").Text("email_copies"), "map[cancelled:[care@example.com] renewed:[books@example.com]]")

		s.Update(s.Model, fields{"resume_policy": "keep"})
		s.Update(sub, fields{"_deactivate": true})
		resume := ada.get(s.url+"/portal").form(t, "_activate")
		g.decline("card-a", "insufficient_funds")
		s.advanceTo("2027-03-05")
		asked := ada.send(s.url+"/portal", resume)
		has(t, s.fresh(sub), "status=inactive")
		mentions(t, ada.send(s.url+"/portal", asked.form(t, "Resuming places and charges it")).body, "resumed, but the payment did not go through")
	})
}

func TestALargeShopsOverviewAndPages(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		rows := "reference,customer_email,frequency,next_run_at,sku_code,quantity,unit_amount\n"
		for i := range 1001 {
			rows += fmt.Sprintf("S-%d,ada@example.com,yearly,2027-06-01,TEA,1,12.00\n", i)
		}
		s.succeed("import", s.file(rows))
		admin := s.staff(adminID, adminSecret)
		eventually(t, "the figures are there", func() bool { return strings.Contains(admin.get(s.url+"/admin").body, "$1,001.00") })
		for page, want := range map[string]int{"5": 200, "6": 1, "7": 0} {
			equal(t, "rows on page "+page, strings.Count(admin.get(s.url+"/admin/subscriptions?size=200&page="+page).body, `name="id"`), want)
		}
	})
}

func TestRunningAndCancellingSelectedRows(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		first, second, other := s.subscribe(coffee), s.subscribe(coffee), s.subscribe(coffee)
		admin := s.staff(adminID, adminSecret)
		for _, action := range words("run_now cancel") {
			address := s.url + "/admin/bulk?action=" + action + "&id=" + first.ID + "&id=" + second.ID
			form := admin.get(address).form(t, "Confirm")
			form.Set("cancellation_reason", "Discontinued")
			progress := admin.send(address, form).url
			eventually(t, "it is done", func() bool { return strings.Contains(admin.get(progress).body, "2 subscriptions of 2 changed") })
		}
		for _, sub := range []*resource{first, second} {
			has(t, s.fresh(sub), "status=cancelled occurrencies=1 cancellation_reason=Discontinued")
		}
		has(t, s.fresh(other), "status=active occurrencies=0")
	})
}

func TestKeepingASubscriptionBringsBackTheMerchantsEnd(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		sub := s.Update(s.subscribe(coffee), fields{"cancel_at": "2027-06-01"})
		ada.Update(sub, fields{"_cancel_at_period_end": true})
		b := openBrowser(t)
		b.open(s.portalLink())
		b.click("Continue")
		b.click("Keep my subscription")
		has(t, s.fresh(sub), "cancel_at=2027-06-01T00:00:00.000Z")
		b.misses("Keep my subscription")
	})
}
