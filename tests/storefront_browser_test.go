package tests

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"rondo/tests/servers"
)

// exampleStorefront builds the example, and serves it on loopback.
func exampleStorefront(t *testing.T) string {
	const source = "../docs/storefront"
	servers.NeedPrograms(t, "npm")
	_, err := os.Stat(source + "/node_modules/@commercelayer")
	servers.Need(t, err == nil, "npm ci in docs/storefront")
	built := t.TempDir()
	if printed, err := exec.CommandContext(t.Context(), "npm", "run", "--prefix", source, "build", "--", "--outdir="+filepath.Join(built, "dist")).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, printed)
	}
	files := http.NewServeMux()
	files.Handle("/", http.FileServer(http.Dir(source+"/public")))
	files.Handle("/dist/", http.FileServer(http.Dir(built)))
	server := httptest.NewServer(files)
	t.Cleanup(server.Close)
	return server.URL
}

// until waits for a script to be true, as a page that draws itself loads no other.
func (b *browser) until(what, script string) {
	b.t.Helper()
	eventually(b.t, what, func() bool { return result(b, chromedp.Evaluate[bool]("!!("+script+")")) })
}

func (b *browser) comesToShow(text string) {
	b.t.Helper()
	eventually(b.t, "the page to show "+text, func() bool { return strings.Contains(b.text(), text) })
}

func (b *browser) pressOnceEnabled(words string) {
	b.t.Helper()
	b.until(words+" to be enabled", fmt.Sprintf(`[...document.querySelectorAll('button')].some(e => e.textContent === %q && !e.disabled)`, words))
	b.press(words)
}

// typeIn takes pairs of a label and a value, and types each as a keyboard would.
func (b *browser) typeIn(pairs ...string) {
	b.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		b.press(pairs[i])
		b.run(chromedp.KeyEvent(pairs[i+1]))
	}
}

func TestTheExampleStorefrontSellsASubscription(t *testing.T) {
	t.Parallel()
	pages, demo := exampleStorefront(t), &site{t: t, dir: t.TempDir()}
	printed := demo.await(demo.launch("demo", "--listen", "127.0.0.1:0"), `(?s)secret (\w+):.*:5173/(\?rondo=([^&]+)\S+)\n`)
	demo.url = printed[3]
	admin := demo.signIn(fields{"grant_type": "client_credentials", "client_id": "demo", "client_secret": printed[1]})
	newestOrder := func() *resource { return admin.One("/api/orders?sort=-id&page[size]=1") }
	b := openBrowser(t)
	defer func() {
		if t.Failed() {
			t.Logf("the page shows: %s", b.text())
			t.Logf("its inputs hold: %q", result(b, chromedp.Evaluate[[]string](`[...document.querySelectorAll('input')].map(e => e.value)`)))
		}
	}()

	b.open(pages + "/drop-in.html" + printed[2])
	b.until("drop-in to show the price", `document.querySelector('cl-price-amount').shadowRoot?.textContent.includes('$34.00')`)
	for _, count := range []string{"1", "2"} {
		b.until("the button to be enabled", `document.querySelector('cl-add-to-cart[role=button]:not([aria-disabled])')`)
		b.run(chromedp.Click(chromedp.CSS("cl-add-to-cart")))
		b.until("the cart to count "+count, `document.querySelector('cl-cart-count').shadowRoot?.textContent.trim() === '`+count+`'`)
	}
	b.inspect("storefront-drop-in")
	lines := admin.of(newestOrder(), "line_items")
	equal(t, "lines after two clicks", len(lines), 1)
	has(t, lines[0], "sku_code=HOUSE quantity=2 frequency=monthly")

	b.click("React components")
	b.comesToShow("$34.00")
	b.pressOnceEnabled("Subscribe monthly")
	b.comesToShow("Remove") // The cart's line comes after the form, and moves it from under the mouse.
	b.comesToShow("First name")
	b.typeIn("Email", "ada@example.com", "First name", "Ada", "Last name", "Lund", "Street", "1 Harbour Street", "City", "Oakland",
		"State", "CA", "Postcode", "94607", "Country code", "US", "Phone", "555")
	b.pressOnceEnabled("Use this address")
	b.comesToShow("Post $4.50 Courier $12.00")
	b.press("Courier")
	b.comesToShow("Bank transfer")
	b.press("Bank transfer")
	b.comesToShow("complete the payment with your bank")
	b.sees("Total $46.00")
	b.inspect("storefront-checkout")
	b.pressOnceEnabled("Place order")
	b.comesToShow("Your subscription has started.")
	b.inspect("storefront-thanks")

	order := newestOrder()
	has(t, order, "status=placed customer_email=ada@example.com shipping_amount_cents=1200 total_amount_with_taxes_cents=4600")
	subscription := admin.One(order.Path() + "/order_subscriptions")
	has(t, subscription, "status=active frequency=monthly subtotal_amount_cents=3400")
	has(t, admin.One(subscription.Path()+"/shipping_method"), "name=Courier")
	has(t, admin.One(subscription.Path()+"/shipping_address"), "city=Oakland")
}
