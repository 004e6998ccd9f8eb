package tests

import (
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// subscribeAs is subscribe for a customer with a name.
func (s *shop) subscribeAs(email, first, last string, lines ...line) *resource {
	return s.of(s.Update(s.CartTo(s.Market, email, fields{"first_name": first, "last_name": last}, lines...), placeAndSubscribe), "order_subscriptions")[0]
}

func (b *browser) signIn(s *shop) {
	b.open(s.url + "/admin")
	b.fill("Client id", adminID, "Client secret", adminSecret)
	b.click("Sign in")
}

func TestAMerchantRunsTheShop(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		b := openBrowser(t)
		b.open(s.url + "/admin/subscriptions")
		b.inspect("sign-in")
		b.run(chromedp.KeyEvent(kb.Tab + kb.Tab + kb.Tab + adminID + kb.Tab + adminSecret))
		equal(t, "status after signing in by keyboard", b.load(chromedp.KeyEvent(kb.Enter)), 200)
		b.sees("No subscriptions yet", "Test mode", "1 Jan 2027")
		b.click("Overview")
		b.sees("Welcome to Rondo", "All is well")
		b.inspect("empty-overview")

		g, hook := s.takeCards(), s.listen("orders.place")
		s.Sell(s.Market, coffee)
		s.stock("COFFEE", 6)
		ada, bob := s.subscribeAs("ada@example.com", "Ada", "Løvlace", coffee), s.subscribeAs("bob@example.com", "<script>alert(1)</script>", "Two\nLines", coffee)
		s.Source = fields{"payment_source_token": "card-b"}
		cyd := s.subscribeAs("cyd@example.com", "Cyd", "Lund", coffee)
		g.decline("card-b", "insufficient_funds")
		b.press("Set the clock")
		b.fill("New time", "2027-02-01T12:00")
		b.click("Set the clock")
		b.sees("Monthly recurring revenue $45.00", "Active 3", "Past due 1 ", "1 subscription past due", "3 orders · $45.00", "COFFEE 1 Mar 2027")

		searchesSubscriptions(b, s, ada)
		changesInBulk(b, s, ada, bob)
		b.click("Overview")
		b.click("1 subscription past due")
		b.click(cyd.Text("number"))
		b.clickInVain("Retry payment", "The payment did not go through")
		g.decline("", "")
		b.click("Retry payment")
		b.sees("The payment has gone through", "Rondo could not renew the subscription: The bank said no")
		managesOne(b, s, cyd)

		b.click("Activity")
		b.sees("Lines’s subscription " + bob.Text("number"))
		b.press("Filters")
		b.fill("Show", "Renewals")
		b.click("Filter")
		b.sees("Rondo renewed Ada Løvlace’s subscription " + ada.Text("number"))
		b.click("Orders")
		b.fill("Order number", s.of(ada, "orders")[0].Text("number"))
		b.click("Search")
		b.click(s.of(ada, "orders")[0].Text("number"))
		b.click("Capture", "Capture")
		has(t, s.of(ada, "orders")[0], "status=approved payment_status=paid")

		b.click("Webhooks")
		b.click("orders.place")
		eventually(t, "the webhooks are out", func() bool { return s.count("/api/event_callbacks?filter[q][status_eq]=pending") == 0 })
		sent, messages := len(hook.All()), hook.messages()
		b.click("Resend")
		eventually(t, "it comes again", func() bool { return len(hook.All()) == sent+1 })
		equal(t, "different messages", hook.messages(), messages)
		s.verified()
	})
}

func searchesSubscriptions(b *browser, s *shop, ada *resource) {
	b.click("Subscriptions")
	b.sees("<script>alert(1)</script> Two Lines", "Cyd Lund")
	// Orders and subscriptions are numbered apart, so a number of Ada's may be that of someone else's record too.
	order, own := s.of(ada, "orders")[0].Text("number"), ada.Text("number")
	others := "/api/order_subscriptions?filter[q][id_not_eq]=" + ada.ID + "&filter[q][number_eq]="
	othersOrders := "/api/orders?filter[q][customer_email_not_eq]=ada@example.com&filter[q][number_eq]="
	for text, more := range map[string]int{"LØVLACE ada": 0, "ada@ex": 0, "Ada@example.com": 0, "#" + order: s.count(others + order), own: s.count(othersOrders + own)} {
		b.fill("Name, email", text)
		b.click("Search")
		b.sees("Subscriptions "+strconv.Itoa(1+more), "Ada Løvlace")
	}
	b.fill("Name, email", "", "Status", "Past due")
	b.click("More filters", "Failures", "Apply")
	b.sees("Subscriptions 1", "Cyd Lund", "Failures")
	b.click("Subscriptions")
	b.click("Customer")
	b.sees("Failures")
	equal(b.t, "sorted", regexp.MustCompile(`\w+@`).FindAllString(b.text(), -1), words("bob@ ada@ cyd@"))
	b.click("Customer")
	equal(b.t, "sorted back", regexp.MustCompile(`\w+@`).FindAllString(b.text(), -1), words("cyd@ ada@ bob@"))
}

func changesInBulk(b *browser, s *shop, ada, bob *resource) {
	apply := func(action, want string) {
		b.open(s.url + "/admin/subscriptions")
		before := s.count("/api/bulk_operations")
		b.click("Select subscription "+ada.Text("number"), "Select subscription "+bob.Text("number"), action)
		b.sees(action + ": 2 subscriptions")
		equal(b.t, "operations before the confirmation", s.count("/api/bulk_operations"), before)
		b.click("Confirm")
		eventually(b.t, "it is done", func() bool { return s.count("/api/bulk_operations?filter[q][status_eq]=completed") > before })
		b.open(s.url + "/admin/bulk/" + s.One("/api/bulk_operations?sort=-id").ID)
		b.sees(want)
	}
	apply("Pause", "2 subscriptions of 2 changed")
	has(b.t, s.fresh(bob), "status=inactive")
	apply("Run now", "Only an active subscription can run")
	b.inspect("bulk")
	apply("Resume", "2 subscriptions of 2 changed")
	s.Update(bob, fields{"_deactivate": true})
}

func managesOne(b *browser, s *shop, sub *resource) {
	t := b.t
	s.Update(s.One("/api/stock_items"), fields{"quantity": 100})
	b.click("Skip", "Skip")
	has(t, s.fresh(sub), "next_run_at=2027-04-01T00:00:00.000Z")

	b.press("Edit Schedule")
	b.press("Custom schedule")
	b.fill("Custom schedule", "now and then", "Orders left", "7")
	s.Update(sub, fields{"renewal_alert_period": 48})
	b.clickInVain("Save", `"now and then" is not a frequency`)
	b.inspect("refused")
	b.fill("Custom schedule", "", "Frequency", "2", "Unit of Frequency", "weeks")
	b.click("Save")
	has(t, s.fresh(sub), "runs_remaining=7 renewal_alert_period=48 next_run_at=2027-04-01T00:00:00.000Z")

	b.press("Edit Some COFFEE")
	b.fill("Quantity", "2", "Unit price", "12.50")
	b.click("Save")
	b.press("Add an item")
	b.fill("Product", "Some COFFEE")
	b.click("Add an item")
	b.press("Edit Shipping address")
	b.fill("City", "Berkeley")
	b.click("Save")
	b.press("Add a note")
	b.fill("Name", "Called", "Description", "Wants <b>beans</b>")
	b.click("Add a note")
	b.sees("Subtotal $40.00", "Wants <b>beans</b>", "Admin skipped an order of the subscription: the one on 1 Mar 2027.", "Frequency went from monthly to 2 weeks.",
		"Unit price of COFFEE went from $15.00 to $12.50.", "Added 1 × COFFEE.", "City went from Oakland to Berkeley.", "15 Apr 2027, 00:00")

	b.click("Run now", "Run now")
	has(t, s.fresh(sub), "occurrencies=2")
	b.press("Pause")
	b.fill("Pause for", "2", "Unit of Pause for", "weeks")
	b.click("Pause")
	b.sees("It resumes on 15 Feb 2027")
	b.click("Suspend", "Suspend")
	has(t, s.fresh(sub), "status_reason=suspended")
	b.click("Resume")
	b.click("Cancel", "Wait until", "Cancel the subscription")
	has(t, s.fresh(sub), "status=active cancel_at="+s.fresh(sub).Text("paid_through_at"))
	b.press("Cancel")
	b.fill("Cancellation reason", "Moved away")
	b.click("Cancel the subscription")
	b.sees("Admin cancelled the subscription. Reason: Moved away")
}

func TestAMerchantSetsUpAndImports(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Sell(s.Market, coffee)
		b := openBrowser(t)
		b.signIn(s)
		b.click("Settings")
		b.click("Subscription terms")
		b.click("Edit terms")
		b.press("Failed payments")
		b.press("Days when orders are made")
		b.fill("After, row 1", "", "After, row 2", "", "After, row 3", "", "Date, row 1", "2027-12-25", "Date, row 3", "2027-12-26", "Only on these days", "1, x")
		b.press("Order now")
		b.clickInVain("Save", "must be whole numbers")
		b.fill("Only on these days", "")
		b.click("Save")
		model := s.fresh(s.Model)
		equal(t, "the model", []string{model.Text("retry_delays_hours"), model.Text("blackout_dates"), model.Text("customer_actions"), model.Text("run_weekdays")},
			[]string{"[]", "[2027-12-25 2027-12-26]", "[cancel change_frequency edit_items pause reschedule skip]", ""})

		b.click("Products")
		b.click(s.One("/api/skus").Text("name"))
		b.press("Offer it to subscribers")
		b.fill("Swap group", "Coffee")
		b.click("They can add it to their next order", "Save")
		has(t, s.One("/api/skus"), "swap_group=Coffee offer_to_add=false offer_as_one_off=true")
		b.inspect("product-offered")
		b.click("Add a plan")
		b.press("Trial, setup fee")
		b.fill("Name", "Intro", "Price", "9.999", "Off the first order", "2")
		b.clickInVain("Save", "must be an amount such as 12.50")
		b.fill("Price", "9.9")
		b.click("Save")
		has(t, s.One("/api/subscription_plans"), "name=Intro unit_amount_cents=990 initial_adjustment_cents=-200 pricing_model=per_unit")
		b.click("Settings")
		b.press("Edit Contact details")
		b.fill("Your shop", "https://shop.example.com", "Postal address", "Bean Ltd\n4 Mill Lane", "Language", "Deutsch")
		b.click("Save")
		b.sees("Bean Ltd, 4 Mill Lane", "Language Deutsch")
		has(t, s.One("/api/settings/shop"), "shop_url=https://shop.example.com language_code=de")
		b.inspect("contact-details")
		b.click("Mail")
		b.click("Receipt")
		b.press("Edit Sending")
		b.fill("Copies to", "books@example.com, tax@example.com")
		b.click("Send this email", "Save")
		b.sees("Status Off", "books@example.com, tax@example.com")
		b.click("Subscription terms")
		b.press("Edit Market us")
		b.fill("Page for adding a card", "https://shop.example.com/cards")
		b.click("Save")
		has(t, s.fresh(s.Market.Market), "payment_update_url=https://shop.example.com/cards")

		upload := func(path string) { b.run(chromedp.SetUploadFiles(chromedp.ID("file"), []string{path})) }
		b.click("Import")
		upload(s.file("reference,Mail,frequency,next_run_at,sku_code,quantity,unit_amount\nA,ada@example.com,monthly,2027-03-04,TEA,1,5\nB,bob,monthly,2027-03-04,TEA,1,5\n"))
		b.clickInVain("Preview", "customer_email")
		b.fill("Mail", "customer_email")
		b.inspect("import-columns")
		b.click("Preview")
		b.sees("With a bad row: 1", `"bob"`)
		equal(t, "subscriptions after previews", s.count("/api/order_subscriptions"), 0)

		s.takeCards()
		s.delete(s.One("/api/payment_methods"))
		path, err := filepath.Abs("../fixtures/subscriptions.xlsx")
		must(t, err)
		upload(path)
		b.click("Preview")
		b.press("Each subscription, as it was read")
		b.sees("Read as Rondo's own layout", "New subscriptions: 3", "2 x COFFEE at $15.50")
		b.inspect("import-preview")
		b.fill("Time zone", "Europe/Rome")
		b.clickInVain("Import these", "options have changed")
		b.click("Import these")
		b.sees("Imported 3 subscriptions", "Müller", "Peña")
	})
}

func TestEveryPageOfTheDemo(t *testing.T) {
	t.Parallel()
	b, s := openBrowser(t), &site{t: t, dir: t.TempDir()}
	s.env = []string{"TMPDIR=" + s.dir}
	links := s.await(s.launch("demo", "--listen", "127.0.0.1:0"), `(?s)dashboard: +(\S+).*portal: +(\S+)\n.*signup link: +(\S+).*waits: +(\S+)\n`)
	b.open(links[1])
	b.click("Continue")
	b.sees("past due", "ESPRESSO")
	b.inspect("overview")
	for _, step := range [][2]string{
		{"Subscriptions", "subscriptions"}, {"Select this page"}, {"Cancel", "confirm"}, {"Subscriptions"}, {"Number"}, {"10000003", "subscription"},
		{"Orders", "orders"}, {"1", "order"}, {"Activity", "activity"}, {"Webhooks", "webhooks"}, {"orders.place", "webhook"}, {"orders.place", "delivery"},
		{"Emails", "emails"}, {"Import", "import"}, {"Settings", "settings"}, {"Subscription terms"}, {"Edit terms", "model"},
		{"Team", "demo-team"}, {"Products", "demo-products"}, {"House roast", "demo-product"}, {"Analytics", "demo-analytics"}, {"Customers", "demo-customers"},
	} {
		if b.click(step[0]); step[1] != "" {
			b.inspect(step[1])
		}
	}
	b.open(links[2])
	b.inspect("link")
	b.click("Continue")
	b.sees("Harbour Supply", "Next order", "Orders and receipts")
	b.inspect("portal")
	b.open(links[3])
	b.inspect("demo-signup")
	b.open(links[4])
	b.fill("Last name", "Brandt", "Street", "4 Dock Road", "City", "Austin", "State", "Texas")
	b.click("Continue")
	b.sees("$0.00 today", "Then $48.00 every month")
	b.inspect("demo-waiting")
}
