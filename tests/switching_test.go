package tests

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

func switchingSample(t *testing.T, name string) string {
	content, err := os.ReadFile("../fixtures/switching/" + name)
	must(t, err)
	return string(content)
}

func TestSwitchingFromStripe(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, soon := s.stripe, time.Date(2027, 1, 10, 9, 0, 0, 0, time.UTC)
		export := "id,Customer ID,Plan,Quantity,Currency,Interval,Amount,Status,Current Period Start (UTC),Current Period End (UTC),Cancel At Period End\n"
		var subscriptions, customers, cards []fields
		for i := range 103 {
			next := soon
			if i > 3 {
				next = soon.AddDate(0, 1, 0)
			}
			subscription, customer, card := f.subscriber(fmt.Sprintf("c%d@example.com", i), next)
			subscriptions, customers, cards = append(subscriptions, subscription), append(customers, customer), append(cards, card)
			from := next.AddDate(0, -1, 0)
			if i == 0 {
				from = next.AddDate(0, -3, 0) // Stripe's word goes before the length of a period.
			}
			export += fmt.Sprintf("%s,%s,price_roast,1,usd,month,15.00,active,%s,%s,%t\n", subscription["id"], customer["id"], from.Format(time.DateTime), next.Format(time.DateTime), i == 1)
		}
		f.with(func() {
			subscriptions[1]["cancel_at_period_end"], subscriptions[2]["collection_method"], customers[3]["invoice_settings"] = true, "send_invoice", fields{}
			f.busy = 2
		})
		f.takeRequests()

		const summary = "By status: 102 active, 1 pending\nMonthly recurring revenue: $1,530.00\n  of which ends before another renewal: $15.00\n" +
			"  and once the pending ones have cards: $15.00 more\nCharges in the next 30 days: 2, for $30.00\n"
		mentions(t, s.succeed("import", "--dry-run", s.file(export)), summary)
		equal(t, "the requests for an export's cards", f.takeRequests(), map[string]int{"GET:subscriptions": 2, "GET:customers": 2})
		dryRun := s.succeed("import", "--dry-run", "--from", "stripe")
		for _, want := range []string{summary, `name "House roast"`, "until you stop it there"} {
			mentions(t, dryRun, want)
		}
		equal(t, "the requests for the account", f.takeRequests(), map[string]int{"GET:subscriptions": 2, "GET:products/id": 1})

		rows := "reference,customer_email,frequency,next_run_at,sku_code,quantity,payment_method,customer_token,payment_source_token\n"
		for i, token := range []any{cards[0]["id"], "pm_gone", cards[2]["id"]} {
			rows += fmt.Sprintf("R%d,r@example.com,monthly,2027-06-01,COFFEE,1,Card,%s,%s\n", i, customers[0]["id"], token)
		}
		checked := s.succeed("import", "--check-cards", s.file(rows))
		for _, want := range []string{"Not in this account: 1", "(R1) has a card that is not in this Stripe account", "(R2) has a card that Stripe does not keep for its customer", "Pending, without a card: 2"} {
			mentions(t, checked, want)
		}
		equal(t, "the requests of the check", f.takeRequests(), map[string]int{"GET:payment_methods/id": 3})

		strangers := strings.ReplaceAll(strings.ReplaceAll(strings.Join(strings.SplitAfter(export, "\n")[:4], ""), "sub_", "sub_gone"), "cus_", "cus_gone")
		s.fail("Stripe has none of the cards or customers, so nothing was imported", "import", "--check-cards", s.file(strangers))

		mixed := "subscription_status,customer_email,billing_period,next_payment_date,order_items,payment_method,payment_method_post_meta\n"
		for i, meta := range []string{"_stripe_customer_id:cus_a|_stripe_source_id:pm_a", "_stripe_customer_id:cus_b", "_stripe_customer_id:cus_c"} {
			mixed += fmt.Sprintf("active,m%d@example.com,month,2027-01-20 08:00:00,product_id:COFFEE|total:15.00,stripe,%s\n", i, meta)
		}
		s.fail("Stripe has none of the cards or customers", "import", "--check-cards", s.file(mixed))

		made := s.Create("imports", fields{"resource_type": "order_subscriptions", "from": "stripe"})
		has(t, made, "processed_count=103 pending_count=1")
		mentions(t, s.succeed("import", s.file(export)), "Made 0 subscriptions from 103 rows. Already there: 103.")
		f.wantPayments("")
		s.advanceTo("2027-01-11")
		f.wantPayments("taken:1500")
		equal(t, "orders", column(s.Get("/api/orders?sort=customer_email").Data, "customer_email"), words("c0@example.com c2@example.com"))
		s.wantEmails("c1: Your subscription to House roast is cancelled")

		f.revoke(stripeKey)
		s.fail("Stripe could not be read, so nothing was imported: Stripe does not accept the gateway's login", "import", "--from", "stripe")
		refused(t, s.post("imports", fields{"resource_type": "order_subscriptions"}), 422, "can't be blank, unless from is stripe")
	})
}

func TestSwitchingFromShopifyInTheDashboard(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		// The empty lines make it too large for the form to carry.
		contracts := strings.Replace(switchingSample(t, "shopify.csv"), "line_selling_plan_name", "gift_wrap", 1) + strings.Repeat(strings.Repeat(" ", 1000)+"\n", 5000)
		b := openBrowser(t)
		upload := func(id, content string) { b.run(chromedp.SetUploadFiles(chromedp.ID(id), []string{s.file(content)})) }
		submit := func(words string) {
			b.load(b.mouseOn(words))
			b.waitFor("Import subscriptions")
		}
		b.signIn(s.shop)
		b.click("Import")
		upload("file", contracts)
		submit("Preview")
		b.sees(`The column "gift_wrap" may decide how much someone is charged`, "leave it out under Columns")
		b.fill("gift_wrap", "Leave it out")
		submit("Preview")
		b.sees("give that file as the file of customers")
		upload("customers", switchingSample(t, "shopify-customers.csv"))
		b.fill("If a next run has passed", "Skip")
		submit("Preview")
		b.sees("Read as Shopify Subscriptions contracts", "1 pending, 1 paused, 1 cancelled", "$17.50", "Shipping is $0.00 here and $5.25 in the file")
		b.inspect("import-summary")
		submit("Import these")
		b.sees("Imported 3 subscriptions", "1 subscription cannot renew until the customer adds a card")
		b.inspect("import-waiting")
		s.wantEmails()

		b.click("Email them a link to add one", "Send the emails")
		letter := s.wantEmails("ines: Please add a card to keep your subscription to 43000000000021 and 43000000000022")[0]
		mentions(t, letter.text, "your next order is on 30 April 2027")
		again := s.Create("bulk_operations", fields{"action": "ask_for_card", "filters": fields{"status_eq": "pending"}})
		s.wantEmails()
		has(t, s.fresh(again), "status=completed total_count=1 changed_count=0")

		b.open(letter.link())
		b.click("Continue")
		b.inspect("portal-card-needed")
		b.toStripe("Add a card")
		b.fill("Card number", stripeVisa)
		b.click("Use this card")
		b.sees("Your new card is saved")
		s.stripe.wantPayments("")
		s.advanceTo("2027-05-01")
		s.stripe.wantPayments("taken:3500")
	})
}

func TestSwitchingWhenTheOldSystemHasRenewedMeanwhile(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		export := func(next string) string {
			return s.file("subscription_status,customer_email,billing_period,next_payment_date,order_items,payment_method\n" +
				"active,ines@example.com,month," + next + " 08:00:00,product_id:COFFEE|total:15.00,manual\n")
		}
		s.succeed("import", export("2027-01-20"))
		mentions(t, s.succeed("import", "--dry-run", export("2027-02-20")), "is here already\n  It has a later next charge in the file")

		equal(t, "the deletion", s.delete(s.Get("/api/order_subscriptions").Data[0]).Status, 204)
		s.advanceTo("2027-01-21")
		s.succeed("import", "--overdue", "skip", export("2027-01-20"))
		has(t, s.Get("/api/order_subscriptions").Data[0], "next_run_at=2027-02-20T08:00:00.000Z paid_through_at=2027-02-20T08:00:00.000Z")

		s.advanceTo("2027-02-21")
		equal(t, "orders", len(s.Get("/api/orders").Data), 1)
		mentions(t, s.succeed("import", export("2027-03-20")), "the old system may have renewed it too")
	})
}

// comesFromWooCommerce imports the subscriber's monthly GOLD at $30.00, and returns it and what the command printed.
func (c *subscriber) comesFromWooCommerce(status, lastPayment, nextPayment string) (*resource, string) {
	email := c.record.Text("email")
	file := c.file("subscription_id,subscription_status,billing_email,start_date,last_payment_date,next_payment_date,end_date,billing_period,billing_interval," +
		"order_currency,payment_method,payment_method_post_meta,requires_manual_renewal,order_items\n" +
		fmt.Sprintf("%s,wc-%s,%[1]s,2027-01-16,%[3]s,%s,0,month,1,USD,bank,_wc_bank_payment_token:card-a,false,product_id:GOLD|quantity:1|total:30.00\n", email, status, lastPayment, nextPayment))
	printed := c.succeed("import", file, "--market", c.Market.Market.Text("code"), "--payment-method", "bank="+c.PaymentMethod.ID, "--overdue", "skip")
	return c.One("/api/order_subscriptions?filter[q][customer_email_eq]=" + email), printed
}

func TestAnImportedSubscriberMeetsTheOtherFeatures(t *testing.T) {
	plan := func(c *subscriber, code string, cents int64) *resource {
		c.download(code, cents)
		return c.plan(code, fields{})
	}
	// changesPlan has the old system charge on 16 May, which its export does not show. 15 of that period's 31 days are left.
	changesPlan := func(c *subscriber, code string, cents int64) *resource {
		plan(c, "GOLD", 3000)
		sub, _ := c.comesFromWooCommerce("active", "2027-04-16", "2027-05-16")
		c.Update(c.itemOf(sub), fields{"subscription_plan": plan(c, code, cents), "_prorate": true})
		return c.fresh(sub)
	}
	tell(t,
		tale{"a cheaper plan on time that was given costs nothing, and gives no credit", func(t *testing.T, c *subscriber) {
			has(t, changesPlan(c, "BASIC", 1000), "credit_amount_cents=0")
			c.wantCharged("")
		}},
		tale{"a dearer one costs the difference", func(_ *testing.T, c *subscriber) {
			changesPlan(c, "PLATINUM", 6100)
			c.wantCharged("1500")
		}},
		tale{"a cheaper plan costs nothing either if the next charge was put off by months", func(t *testing.T, c *subscriber) {
			plan(c, "GOLD", 3000)
			sub, _ := c.comesFromWooCommerce("active", "2027-05-16", "2027-11-16")
			c.Update(c.itemOf(sub), fields{"subscription_plan": plan(c, "BASIC", 1000), "_prorate": true})
			has(t, c.fresh(sub), "credit_amount_cents=0")
			c.wantCharged("")
		}},
		tale{"a shorter frequency takes the place of the imported period", func(t *testing.T, c *subscriber) {
			plan(c, "GOLD", 3000)
			weekly := c.plan("GOLD", fields{"frequency": "weekly", "membership_group": "gold"})
			sub, _ := c.comesFromWooCommerce("active", "2027-05-16", "2027-06-16")
			c.Update(c.itemOf(sub), fields{"subscription_plan": weekly, "_prorate": true})
			has(t, c.fresh(sub), "paid_through_at=2027-06-08T00:00:00.000Z")
			c.until("2027-06-09")
			has(t, c.fresh(sub), "paid_through_at=2027-06-15T00:00:00.000Z")
			has(t, c.me.One("/api/memberships"), "status=active expires_at=2027-06-15T00:00:00.000Z")
		}},
		tale{"a hold without a next date keeps the rest of its period, and is extended from the day of the import", func(t *testing.T, c *subscriber) {
			c.terms(fields{"resume_policy": "extend"})
			plan(c, "GOLD", 3000)
			sub, _ := c.comesFromWooCommerce("on-hold", "2027-05-16", "0")
			c.until("2027-06-11")
			has(t, c.Update(sub, fields{"_activate": true}), "next_run_at=2027-06-26T00:00:00.000Z")
		}},
		tale{"a later export warns of a retry for a period that the old system has charged", func(t *testing.T, c *subscriber) {
			plan(c, "GOLD", 3000)
			sub, _ := c.comesFromWooCommerce("active", "2027-05-16", "2027-06-16")
			c.cardFails()
			c.until("2027-06-16T01:00:00Z")
			c.cardWorks()
			_, printed := c.comesFromWooCommerce("active", "2027-06-16", "2027-07-16")
			mentions(t, printed, "cancel the unpaid order here")
			c.Update(c.lastOrderOf(sub), fields{"_cancel": true})
			c.until("2027-06-26")
			c.wantCharged("")
			has(t, c.fresh(sub), "status=active past_due=false next_run_at=2027-07-16T00:00:00.000Z")
		}},
	)
}
