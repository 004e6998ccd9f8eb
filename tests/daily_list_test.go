package tests

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

// threeSubscribers gives the shop Ada, with two items, Bob and Cyd.
func (s *shop) threeSubscribers() (ada, bob, cyd *resource) {
	tea := item("TEA", 5, 800, "monthly")
	s.Sell(s.Market, coffee)
	s.Sell(s.Market, tea)
	return s.subscribeAs("ada@example.com", "Ada", "Løvlace", coffee, tea), s.subscribeAs("bob@example.com", "=Bob", "Quill", item("TEA", 3, 800, "weekly")),
		s.subscribeAs("cyd@example.com", "Cyd", "Lund", item("COFFEE", 2, 1500, "monthly"))
}

func emailsIn(text string) []string { return regexp.MustCompile(`\w+@`).FindAllString(text, -1) }

func TestOneSearchSaysWhatEachHitIs(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _, _ := s.threeSubscribers()
		d, order := s.desk(), s.One(ada.Path()+"/source_order").Text("number")
		d.page("/search?q=L%C3%98VL").wantText(t, 200, "Customer Ada Løvlace ada@example.com", "Subscription Ada Løvlace · Some COFFEE and 1 more")
		d.page("/search?q=%23"+order).wantText(t, 200, "Order Order "+order+" ada@example.com · 1 Jan 2027 · $55.00")
		d.page("/search?q="+ada.Text("number")).wantText(t, 200, "Subscription Ada Løvlace")
		mentions(t, d.page("/search?q=tea").body, `href="/admin/products/`+s.One("/api/skus?filter[q][code_eq]=TEA").ID+`">Some TEA`)
		d.page("/search?q=%5B*%3F%00%ff%3Cb%3E").wantText(t, 200, "Nothing matches “[*?<b>”")
	})
}

func TestTheListOfSubscriptionsSortsByItemsAndExportsItsColumns(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.takeCards()
		_, bob, cyd := s.threeSubscribers()
		s.Update(cyd, fields{"_deactivate": true, "description": "A gift"})
		d := s.desk()
		for query, want := range map[string]string{
			"sort=sku_code": "ada@ cyd@ ada@ bob@", "sort=-quantity": "ada@ bob@ cyd@ ada@", "sort=quantity&status=active": "ada@ bob@ ada@", "sort=quantity&sku_code=TEA": "bob@ ada@",
			"sort=customer_name": "bob@ ada@ cyd@", "sort=-description": "cyd@ bob@ ada@", "sort=market_id": "ada@ bob@ cyd@", "sort=paid_through_at": "bob@ ada@ cyd@",
		} {
			equal(t, query, emailsIn(d.page("/subscriptions?"+query).text()), words(want))
			equal(t, "the file of "+query, emailsIn(d.page("/subscriptions-list.csv?"+query).body), words(want))
		}

		d.page("/subscriptions?column=sku_code&column=quantity&column=market_id&column=next_run_at&column=subtotal_amount_cents")
		equal(t, "the list's file", d.page("/subscriptions-list.csv?q=bob").body, "Customer,Email,SKU,Quantity,Market,Next order,Subtotal,Currency,Number\n"+
			"'=Bob Quill,bob@example.com,TEA,3,Market us,2027-01-08 00:00,24.00,USD,"+bob.Text("number")+"\n")
		mentions(t, d.page("/subscriptions.csv?q=bob").body, "card-a")
	})
}

func TestAListsFileHasEveryPage(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		rows := "reference,customer_email,frequency,next_run_at,sku_code,quantity,unit_amount\n"
		for i := range 401 {
			rows += fmt.Sprintf("S-%d,c%d@example.com,yearly,2027-06-01,TEA,%d,12.00\n", i, i, 1+i%3)
		}
		s.succeed("import", s.file(rows))
		d := s.desk()
		for _, path := range words("/subscriptions-list.csv /subscriptions-list.csv?sort=-quantity /subscriptions-list.csv?sort=description /activity.csv") {
			seen, emails := map[string]bool{}, emailsIn(regexp.MustCompile(`\S+’s`).ReplaceAllString(d.page(path).body, ""))
			for _, email := range emails {
				seen[email] = true
			}
			equal(t, "rows and customers of "+path, [2]int{len(emails), len(seen)}, [2]int{401, 401})
		}
		equal(t, "customers on the last page", len(emailsIn(d.page("/customers?page=17").text())), 1)
	})
}

func TestOrdersAndActivityAreSearchedByDaysOfTheShop(t *testing.T) {
	onBothStores(t, "2027-01-02T03:00:00Z", func(t *testing.T, s *shop) {
		s.Update(s.One("/api/settings/shop"), fields{"time_zone": "America/New_York"})
		_, bob, _ := s.threeSubscribers()
		s.advanceTo("2027-01-02T06:00:00Z")
		once := s.Update(s.CartTo(s.Market, "d@example.com", fields{"first_name": "Dee", "last_name": "McOnce"}, item("TEA", 1, 800, "")), fields{"_place": true})
		s.Update(bob, skipOnce)
		d := s.desk()
		for query, want := range map[string]string{
			"to=2027-01-01": "cyd@ bob@ ada@", "from=2027-01-02": "d@", "q=mconce": "d@", "q=quill": "bob@", "q=yd@exam": "cyd@", "q=%23" + once.Text("number"): "d@", "q=nobody": "",
		} {
			equal(t, query, emailsIn(d.page("/orders?"+query).text()), words(want))
		}
		d.page("/orders?from=soon").wantText(t, 422, "That did not work")
		_, row, _ := strings.Cut(d.page("/orders.csv?from=2027-01-02").body, "\n")
		equal(t, "the file", row, once.Text("number")+",2027-01-02 01:00,Dee McOnce,d@example.com,Placed,Authorized,USD,8.00,0.00,0.00,0.00,0.00,0.00,8.00,0.00,\n")

		skipped := "Time,Who,What,Details,Customer,Email\n2027-01-02 01:00,Admin,Skipped an order of subscription " + bob.Text("number") + ": the one on 8 Jan 2027,,'=Bob Quill,bob@example.com\n"
		for _, query := range words("from=2027-01-02 what=skip&who=application: q=quill&what=skip") {
			equal(t, query, d.page("/activity.csv?"+query).body, skipped)
		}
		d.page("/activity?who=customer:").wantText(t, 200, "Nothing matches")
		d.page("/activity?q=lund").wantNoText(t, "Quill")
	})
}

func TestDeletingInBulkAsksFirstWithTheCount(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, bob, cyd := s.threeSubscribers()
		s.Update(cyd, fields{"parent_subscription": bob})
		d, path := s.desk(), "/bulk?action=delete&id="+ada.ID+"&id="+bob.ID
		d.page(path).wantText(t, 200, "Delete 2 subscriptions", "for good")
		equal(t, "subscriptions before the answer", s.count("/api/order_subscriptions"), 3)

		progress := d.submit(path, "Delete 2 subscriptions").url
		eventually(t, "it is done", func() bool { return strings.Contains(d.get(progress).body, "1 subscription of 2 deleted") })
		d.get(progress).wantText(t, 200, bob.Text("number"))
		equal(t, "what is left", []int{s.count("/api/order_subscriptions"), s.count("/api/order_subscription_items"), s.count("/api/orders")}, []int{2, 2, 3})
		d.page("/activity?q="+ada.Text("number")).wantText(t, 200, "Admin deleted subscription "+ada.Text("number"), "Admin created subscription")
		s.verified()
	})
}

func TestReadOnlyStaffSeeTheDaysPagesWithoutControls(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		sub, cart := s.Update(s.subscribe(coffee), skipOnce), s.cart(coffee)
		app := s.Create("applications", fields{"name": "BI", "kind": "integration", "role": "read_only"})
		reader := desk{s.staff(app.Text("client_id"), app.Text("client_secret")), s}
		for _, path := range []string{
			"/customers", "/customers/" + s.One("/api/customers").ID, "/search?q=ada", "/subscriptions/" + sub.ID, "/orders/" + cart.ID,
			"/subscriptions/new?email=a@example.com", "/orders/new?email=a@example.com", "/subscriptions", "/orders.csv", "/activity.csv", "/subscriptions-list.csv",
		} {
			page := reader.page(path)
			page.wantText(t, 200)
			page.wantNoText(t, `name="do"`, "/checkout/", "/new?", "for moving")
		}
	})
}
