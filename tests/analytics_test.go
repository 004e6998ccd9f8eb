package tests

import (
	"net/http"
	"path/filepath"
	"strings"
	"testing"
)

// The shop of docs/analytics.md.
func TestTheAnalyticsOfASmallShop(t *testing.T) {
	onBothStores(t, "2027-01-10T09:00:00Z", func(t *testing.T, s *shop) {
		bank := s.takeCards()
		s.Update(bank.record, fields{"partial_refunds": true})
		s.Update(s.PaymentMethod, fields{"auto_capture": true})
		s.service("SEAT", fields{"unit_amount_cents": 3000})
		s.service("CLUB", fields{"unit_amount_cents": 500, "initial_adjustment_cents": -500, "first_run_after": "14 days"})
		s.service("GUILD", fields{"frequency": "yearly", "unit_amount_cents": 12000, "initial_adjustment_cents": 2500})
		s.Sell(s.Market, coffee)
		s.Sell(s.Market, item("MILK", 1, 1200, ""))
		s.Sell(s.Market, item("MUG", 1, 900, ""))
		on := func(day string) { s.advanceTo("2027-" + day + "T09:00:00Z") }
		join := func(name, card string, l line) *resource {
			s.Source = fields{"payment_source_token": card}
			return s.subscribeAs(name+"@example.com", name, "Lund", l)
		}

		ada := join("ada", "card-a", planned("SEAT", 1))
		on("01-15")
		bob := join("bob", "card-a", coffee)
		on("01-20")
		fay := join("fay", "card-a", planned("CLUB", 1))
		on("01-25")
		cyd := join("cyd", "card-b", coffee)
		on("01-28")
		dee := join("dee", "card-b", item("COFFEE", 2, 1500, "monthly"))

		on("02-05")
		s.Update(s.itemOf(ada), fields{"quantity": 3, "_prorate": true})
		eve := join("eve", "card-a", item("GUILD", 1, 0, "yearly"))
		gus := join("gus", "card-a", item("MILK", 1, 0, "weekly"))
		on("02-20")
		s.Update(bob, fields{"_cancel": true, "cancellation_reason": "Too expensive"})
		s.Update(fay, fields{"_skip": true})
		s.Create("order_subscription_items", fields{"order_subscription": gus, "sku_code": "MUG", "quantity": 1, "runs_remaining": 1})
		bank.decline("card-b", "insufficient_funds")

		on("03-02") // Cyd and Dee have been past due since February.
		s.Update(dee, fields{"customer_payment_source": s.card(dee, "card-c")})
		s.importRows("hal,hal@example.com,monthly,2027-03-20,COFFEE,1,Card,card-a")
		on("03-20")
		s.Update(s.of(dee, "orders")[0], fields{"_refund": true, "_refund_amount_cents": 500})
		s.Update(s.itemOf(ada), fields{"quantity": 2, "_prorate": true})
		has(t, s.fresh(cyd), "status=inactive status_reason=payment_failed")
		s.Update(cyd, fields{"customer_payment_source": s.card(cyd, "card-d"), "_activate": true})
		s.lastOrderDisputed(gus)

		on("04-15")
		s.Update(eve, fields{"_cancel": true})

		page := s.analytics("")
		equal(t, "start, new, expanded, reduced, lost and end", page.figures("Revenue by month"), []string{
			"Apr 2027 | $130.00 | $0.00 | +$5.00 $5.00 resumed | $0.00 | $0.00 | $135.00",
			"Mar 2027 | $217.14 | +$30.00 $15.00 came back $15.00 imported | $0.00 | −$35.00 $5.00 paused | −$82.14 | $130.00",
			"Feb 2027 | $90.00 | +$67.14 | +$60.00 | $0.00 | $0.00 | $217.14",
			"Jan 2027 | $0.00 | +$90.00 | $0.00 | $0.00 | $0.00 | $90.00",
		})
		equal(t, "start, new, by choice, by failed payment, otherwise, end and churn", page.figures("Subscriptions by month"), []string{
			"Apr 2027 | 6 | 0 | 0 | 0 | 0 | 6 | 0.0%",
			"Mar 2027 | 7 | 2 | 1 11.1% | 1 11.1% | 1 11.1% | 6 | 33.3%",
			"Feb 2027 | 4 | 3 | 0 | 0 | 0 | 7 | 0.0%",
			"Jan 2027 | 0 | 4 | 0 | 0 | 0 | 4 | 0.0%",
		})
		equal(t, "cohorts", page.figures("Retention by cohort"), []string{
			"Jan 2027 | 4 | 100% | 100% | 75% | 75%",
			"Feb 2027 | 3 | 100% | 67% | 67%",
			"Mar 2027 | 1 | 100% | 100%",
		})
		equal(t, "declined, recovered, still unpaid and not recovered", page.figures("Declined renewals by month"), []string{
			"Apr 2027 | $0.00 | $0.00 | $0.00 | $0.00",
			"Mar 2027 | $0.00 | $0.00 | $0.00 | $0.00",
			"Feb 2027 | $45.00 2 renewals | $25.00 1 renewal | $0.00 | $20.00 1 renewal",
			"Jan 2027 | $0.00 | $0.00 | $0.00 | $0.00",
		})
		for _, text := range []string{
			"Paid recurring revenue $135.00 a month +$5.00 this month", "Subscriptions 6 0 new this month 1 about to end ($10.00 a month)",
			"Churn in an average month 15.0% 5.0% by choice 5.0% by failed payment 5.0% other endings", "Recovered by retries $25.00 1 of 2 declined renewals",
			"Too expensive 1 50% No reason given 1 50%",
		} {
			mentions(t, withoutMarkup(page.body), text)
		}
		has(t, s.One("/api/statistics"), "monthly_recurring_revenue=map[USD:12500]") // It looks ahead, so Eve has left.
	})
}

func (s *shop) importRows(rows ...string) {
	const header = "reference,customer_email,frequency,next_run_at,sku_code,quantity,payment_method,payment_source_token,shipping_line_1,shipping_city,shipping_country_code\n"
	const address = ",1 High St,Town,US\n"
	output, exit := s.run("import", filepath.Join(folderOf(s.t, map[string]string{"rows.csv": header + strings.Join(rows, address) + address}), "rows.csv"))
	equal(s.t, output, exit, 0)
}

func TestAChangeOfPlanLeavesEarlierMonthsAlone(t *testing.T) {
	onBothStores(t, "2027-01-10T09:00:00Z", func(t *testing.T, s *shop) {
		s.Create("subscription_discounts", fields{"percentage": 10})
		s.service("BASIC", fields{"unit_amount_cents": 2900})
		plus, yearly := s.service("PLUS", fields{"unit_amount_cents": 4900}), s.service("PLUS", fields{"frequency": "yearly", "unit_amount_cents": 48000})
		sub := s.subscribe(planned("BASIC", 1))
		s.advanceTo("2027-02-07T15:00:00Z")
		s.Update(s.itemOf(sub), fields{"subscription_plan": plus, "_prorate": true})
		s.advanceTo("2027-03-03T15:00:00Z")
		s.Update(s.itemOf(sub), fields{"subscription_plan": yearly, "_prorate": true})
		equal(t, "revenue", s.analytics("").figures("Revenue by month"), []string{
			"Mar 2027 | $44.10 | $0.00 | $0.00 | −$8.10 | $0.00 | $36.00",
			"Feb 2027 | $26.10 | $0.00 | +$18.00 | $0.00 | $0.00 | $44.10",
			"Jan 2027 | $0.00 | +$26.10 | $0.00 | $0.00 | $0.00 | $26.10",
		})
	})
}

func TestEachSubscriptionOfASharedOrderCountsOnce(t *testing.T) {
	onBothStores(t, "2027-01-10T09:00:00Z", func(t *testing.T, s *shop) {
		bank := s.takeCards()
		s.Update(s.Model, fields{"group_same_day": true})
		first, second := s.subscribe(coffee), s.subscribe(item("TEA", 1, 700, "monthly"))
		bank.decline("card-a", "insufficient_funds")
		s.advanceTo("2027-02-10T12:00:00Z")
		equal(t, "the order", s.of(second, "orders")[0].ID, s.of(first, "orders")[0].ID)
		equal(t, "past due", s.analytics("").figures("Declined renewals by month")[0], "Feb 2027 | $22.00 2 renewals | $0.00 | $22.00 2 renewals | $0.00")
		bank.decline("", "")
		s.advanceTo("2027-02-12T12:00:00Z")
		page := s.analytics("")
		equal(t, "paid", page.figures("Declined renewals by month")[0], "Feb 2027 | $22.00 2 renewals | $22.00 2 renewals | $0.00 | $0.00")
		equal(t, "revenue", page.figures("Revenue by month")[0], "Feb 2027 | $22.00 | $0.00 | $0.00 | $0.00 | $0.00 | $22.00")

		equal(t, "deleting", s.delete(first).Status, http.StatusNoContent)
		equal(t, "without a deleted one", s.analytics("").figures("Revenue by month")[1], "Jan 2027 | $0.00 | +$7.00 | $0.00 | $0.00 | $0.00 | $7.00")
	})
}

func TestTheAnalyticsGoByCurrencyAndByTheShopsZone(t *testing.T) {
	onBothStores(t, "2027-01-31T20:00:00Z", func(t *testing.T, s *shop) {
		s.subscribe(coffee)
		s.Update(s.subscribe(coffee), fields{"_cancel": true, "cancellation_reason": "<script>alert(1)</script>"})
		s.Market = s.OpenMarket("jp", "JPY")
		s.subscribe(item("MATCHA", 1, 2000, "monthly"))
		s.advanceTo("2027-02-02")
		equal(t, "dollars", s.analytics("?currency=none&months=-1").figures("Revenue by month")[1], "Jan 2027 | $0.00 | +$30.00 | $0.00 | $0.00 | $0.00 | $30.00")
		s.Update(s.One("/api/settings/shop"), fields{"time_zone": "Asia/Tokyo"})
		equal(t, "yen", s.analytics("?currency=JPY").figures("Revenue by month"), []string{"Feb 2027 | ¥0 | +¥2,000 | ¥0 | ¥0 | ¥0 | ¥2,000"})

		app := s.Create("applications", fields{"name": "BI", "kind": "integration", "role": "read_only"})
		reader := s.staff(app.Text("client_id"), app.Text("client_secret"))
		mentions(t, reader.get(s.url+"/admin/analytics").body, "&lt;script&gt;alert(1)")
		mentions(t, newVisitor(t).get(s.url+"/admin/analytics").url, "/admin/sign-in")
	})
}
