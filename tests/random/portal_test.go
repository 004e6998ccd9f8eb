package random

import (
	"html"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"pgregory.net/rapid"

	"rondo/fixtures"
)

// portalVisitor is a subscriber who knows only the portal's pages, and follows their links at random.
type portalVisitor struct {
	*game
	browser      *http.Client
	subscription *resource
	// known are the orders that have been checked, and sent is what the latest of them held.
	known map[string]bool
	sent  map[string]int64
}

var (
	changeLink = regexp.MustCompile(`href="(/portal/subscriptions/\w+/(?:items|add|frequency|again)[^"]*)"`)
	wayForm    = regexp.MustCompile(`(?s)<form class="way".*?</form>`)
	shownTotal = regexp.MustCompile(`<dt>Total</dt><dd>\$([\d,.]+)`)
	shownToday = regexp.MustCompile(`You pay \$([\d,.]+) today`)
)

// shopInThePortal has a new subscriber swap, add, remove and start again. She is charged what the pages have said, and gets each thing at its price.
func (g *game) shopInThePortal() {
	m := g.merchant
	for _, sku := range m.Get("/api/skus").Data {
		if code := sku.Text("code"); slices.Contains(mainSKUs, code) || code == jam {
			m.Update(sku, fields{"swap_group": map[bool]string{true: "main"}[code != jam], "offer_to_add": code != gold, "offer_as_one_off": code == jam})
		}
	}
	m.Update(g.plans[trialPlan], fields{"once_per_customer": false})
	m.Update(m.One("/api/settings/shop"), fields{"customer_api": false}) // The portal must not need it.
	g.bank.say(approved)
	const address = "portal@example.com"
	cart := m.Cart(g.market, address, fixtures.Line{Code: g.pick(mainSKUs...), Quantity: g.count(1, 2), Frequency: g.pick(frequencies...)})
	m.Update(cart, fields{"_place": true, "_create_subscriptions": true})
	jar, err := cookiejar.New(nil)
	g.must(err)
	p := &portalVisitor{game: g, browser: &http.Client{Jar: jar}, subscription: m.One(cart.Path() + "/order_subscriptions"), known: map[string]bool{}}
	link := m.Create("portal_links", fields{"customer_email": address}).Text("url")
	p.open(link, hiddenIn(p.open(link, nil)))
	for range 16 {
		g.oneOf(p.change, p.change, p.change, p.change, p.renew, p.renew, p.leave)
	}
	p.addAOneOff()
	p.renew()
	g.run("verify")
}

func (p *portalVisitor) open(address string, form url.Values) string {
	method := map[bool]string{true: http.MethodGet, false: http.MethodPost}[form == nil]
	request, err := http.NewRequestWithContext(p.t.Context(), method, address, strings.NewReader(form.Encode()))
	p.must(err)
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	response, err := p.browser.Do(request)
	p.must(err)
	defer func() { _ = response.Body.Close() }()
	page, err := io.ReadAll(response.Body)
	p.must(err)
	p.t.Logf("portal: %s %s: %d", method, address, response.StatusCode)
	if response.StatusCode != http.StatusOK {
		p.t.Fatalf("the portal has offered something, and then answered: %s", page)
	}
	return string(page)
}

func hiddenIn(form string) url.Values {
	values := url.Values{}
	for _, input := range hiddenInput.FindAllStringSubmatch(form, -1) {
		values.Set(input[1], html.UnescapeString(input[2]))
	}
	return values
}

// centsIn returns the amount that a pattern finds, or 0.
func centsIn(pattern *regexp.Regexp, page string) (amount int64) {
	if found := pattern.FindStringSubmatch(page); found != nil {
		amount, _ = strconv.ParseInt(strings.NewReplacer(",", "", ".", "").Replace(found[1]), 10, 64)
	}
	return amount
}

// change follows links until a page has something to confirm, or leads no further.
func (p *portalVisitor) change() {
	address := p.merchant.Client.URL + "/portal"
	page := p.open(address, nil)
	for taps := 0; !wayForm.MatchString(page); taps++ {
		links := changeLink.FindAllStringSubmatch(page, -1)
		if links == nil || taps == 3 {
			return
		}
		address = p.merchant.Client.URL + html.UnescapeString(rapid.SampledFrom(links).Draw(p.t, "link")[1])
		page = p.open(address, nil)
	}
	ways := wayForm.FindAllString(page, -1)
	way := rapid.IntRange(0, len(ways)-1).Draw(p.t, "way")
	p.open(address, hiddenIn(ways[way]))
	p.setClock(p.now)
	p.seen[aPortalChange]++
	again := strings.HasSuffix(address, "/again")
	if again {
		p.subscription = p.merchant.One(p.subscription.Path() + "/successor")
		p.seen[aNewStart]++
	}
	charged := p.checkNewOrders()
	if p.Hooked || p.SetsTotal {
		return
	}
	if said := centsIn(shownToday, ways[way]); charged != said {
		p.t.Fatalf("the page said %d today, and the bank has taken %d", said, charged)
	}
	if next := p.nextRun(); next != nil && way == 0 && !again && number(next, "total_amount_with_taxes_cents") != centsIn(shownTotal, page) {
		p.t.Fatalf("the page said %d for the next order, which is now %s", centsIn(shownTotal, page), next.Text("total_amount_with_taxes_cents"))
	}
}

// addAOneOff goes straight to the page for that, which a walk seldom ends on just before an order.
func (p *portalVisitor) addAOneOff() {
	sku := p.merchant.One("/api/skus?filter[q][code_eq]=" + jam)
	address := p.merchant.Client.URL + "/portal/subscriptions/" + p.subscription.ID + "/add/review?quantity=2&once=" + sku.ID
	if way := wayForm.FindString(p.open(address, nil)); way != "" {
		p.open(address, hiddenIn(way))
	}
}

// nextRun is nil if there is none.
func (p *portalVisitor) nextRun() *resource {
	for _, run := range p.merchant.Get(p.subscription.Path() + "/upcoming_runs?page[size]=1").Data {
		return run
	}
	return nil
}

// renew waits for the next order, which has to take every one-off with it.
func (p *portalVisitor) renew() {
	next := p.nextRun()
	if next == nil {
		return
	}
	said, items := centsIn(shownTotal, p.open(p.merchant.Client.URL+"/portal", nil)), p.subscription.Path()+"/order_subscription_items"
	var jams int64
	for _, item := range p.merchant.Get(items + "?filter[q][sku_code_eq]=" + jam).Data {
		jams += number(item, "quantity")
		if item.Text("one_off") == "true" {
			p.seen[aOneOff]++
		}
	}
	p.setClock(instant(next, "run_at"))
	if charged := p.checkNewOrders(); !p.Hooked && !p.SetsTotal && charged != said {
		p.t.Fatalf("the portal said %d, and the bank has taken %d", said, charged)
	}
	if left := p.merchant.Get(items + "?filter[q][one_off_true]=true").Data; len(left) > 0 || !p.Hooked && p.sent[jam] != jams {
		p.t.Fatalf("the order has %d of %d jams, and %d one-offs are left", p.sent[jam], jams, len(left))
	}
}

// leave has the subscription cancelled, so that the portal offers only to start it again.
func (p *portalVisitor) leave() {
	p.merchant.Update(p.subscription, fields{"_cancel": true})
	p.checkNewOrders()
	p.change()
}

// checkNewOrders holds each line of a renewal to the price list, so that no change has brought a trial or anything else for nothing. It returns what the bank has taken.
func (p *portalVisitor) checkNewOrders() (charged int64) {
	p.sent = map[string]int64{}
	shown := p.merchant.Get(p.subscription.Path() + "/orders?include=line_items&page[size]=200")
	for _, o := range shown.Data {
		if p.known[o.ID] {
			continue
		}
		p.known[o.ID] = true
		charged += p.bank.payment(o.ID).cost()
		for _, line := range shown.Related(o, "line_items") {
			sku, quantity := line.Text("sku_code"), number(line, "quantity")
			p.sent[sku] += quantity
			prorated := strings.Contains(line.Text("name"), ",")
			price := plan{sku, p.merchant.One(p.subscription.Path()).Text("frequency")}.price()
			if !prorated && sku != calls && !p.Hooked && !p.SetsTotal && number(line, "total_amount_cents") != quantity*price {
				p.t.Fatalf("%d of %s, at %d each, have cost %s", quantity, sku, price, line.Text("total_amount_cents"))
			}
		}
	}
	return charged
}
