package tests

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

var beans = item("BEANS", 1, 1000, "monthly")

func TestAHookChangesOneOrderAndIsNotAskedAgainForItsRetry(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g, h := s.takeCards(), s.hookUp("before_run_url")
		sub := s.subscribe(beans)
		has(t, s.One(sub.Path()+"/upcoming_runs"), "total_amount_with_taxes_cents=1000 amount_may_change=true")
		equal(t, "calls for a preview", h.calls(), 0)

		h.says(`{"success":true,"data":{"metadata":{"box":7},"line_items":[
			{"sku_code":"BEANS","name":"Beans","quantity":1,"unit_amount_cents":777},{"sku_code":"FEE","name":"Packing","quantity":1,"unit_amount_cents":50}]}}`)
		g.decline("card-a", "insufficient_funds")
		s.advanceTo("2027-02-01")
		draft := h.last()
		has(t, draft.Data[0], "total_amount_with_taxes_cents=1000 customer_email=ada@example.com")
		has(t, draft.Related(draft.Data[0], "line_items")[0], "sku_code=BEANS quantity=1 unit_amount_cents=1000")
		has(t, draft.Related(draft.Data[0], "customer")[0], "email=ada@example.com")
		has(t, draft.Related(draft.Data[0], "shipping_address")[0], "city=Oakland")
		has(t, draft.Related(draft.Data[0], "order_subscriptions")[0], "number="+sub.Text("number"))
		equal(t, "installment", fmt.Sprint(draft.Meta["installment"]), "2")

		h.says(`{"success":true,"data":{}}`)
		g.decline("", "")
		s.advanceTo("2027-02-03")
		order := s.lastOrderOf(sub)
		has(t, order, "status=placed total_amount_with_taxes_cents=827")
		equal(t, "its metadata", fmt.Sprint(order.Attributes["metadata"]), "map[box:7]")
		equal(t, "calls", h.calls(), 1)
		has(t, s.itemOf(sub), "unit_amount_cents=1000")

		s.advanceTo("2027-03-01")
		equal(t, "charges", g.moved()[1:], words("authorize:card-a:827 authorize:card-a:1000"))
		equal(t, "keys", len(slices.Compact(h.keys())), 2)
		has(t, s.fresh(sub), "occurrencies=2 paid_through_at=2027-04-01T00:00:00.000Z")
		s.verified()
	})
}

func TestDiscountsTaxShippingAndStockFollowAHooksLines(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		h := s.hookUp("before_run_url")
		s.takeCards().decline("", "")
		post := s.Create("shipping_methods", fields{"name": "Post", "price_amount_cents": 500})
		courier := s.Create("shipping_methods", fields{"name": "Courier", "price_amount_cents": 900})
		s.Update(s.Market.Market, fields{"tax_rates": fields{"*": "0.1"}, "default_shipping_method": post})
		s.Update(s.PriceList, fields{"tax_included": false})
		sub := s.subscribe(beans)
		s.Sell(s.Market, item("MUG", 1, 2000, ""))
		mugs, bags := s.stock("MUG", 5), s.stock("BEANS", 5)
		s.Create("subscription_discounts", fields{"percentage": 10})

		h.says(`{"data":{"shipping_method_id":"` + courier.ID + `","line_items":[{"sku_code":"MUG","quantity":2}]}}`)
		s.advanceTo("2027-02-01")
		swapped := s.lastOrderOf(sub)
		equal(t, "lines", s.linesOf(swapped), words("MUG:2:2000"))
		has(t, swapped, "discount_amount_cents=-400 total_tax_amount_cents=360 shipping_amount_cents=900 total_amount_with_taxes_cents=4860")
		has(t, s.fresh(mugs), "quantity=3")
		has(t, s.fresh(bags), "quantity=5")
		has(t, s.fresh(sub), "paid_through_at=2027-03-01T00:00:00.000Z")
		s.verified()

		s.Update(swapped, fields{"_cancel": true})
		has(t, s.fresh(mugs), "quantity=5")
		has(t, s.fresh(sub), "paid_through_at=2027-02-01T00:00:00.000Z")
		s.verified()
	})
}

func TestAHookSkipsOrRefusesACycle(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		h, sub := s.hookUp("before_run_url"), s.subscribe(beans)
		h.says(`{"data":{"skip":true}}`)
		refused(t, s.patch(sub, fields{"_run_now": true}), 422, "skip")
		s.advanceTo("2027-02-02")
		has(t, s.fresh(sub), "status=active errors_count=0 occurrencies=0 next_run_at=2027-03-01T00:00:00.000Z paid_through_at=2027-02-01T00:00:00.000Z")
		equal(t, "the last event", s.history(sub)[len(s.history(sub))-1], "skip")

		h.answers(422, `{"success":false,"data":{"error":{"message":"Beans are out of season"}}}`)
		refused(t, s.patch(sub, fields{"_run_now": true}), 422, "Beans are out of season")
		s.advanceTo("2027-03-02")
		has(t, s.fresh(sub), "status=inactive status_reason=unfulfillable")
		runs := s.of(sub, "recurring_order_copies")
		equal(t, "runs", column(runs, "status"), words("aborted failed"))
		equal(t, "why", fmt.Sprint(runs[1].Attributes["errors_log"]), "map[unfulfillable:[Beans are out of season]]")
		s.wantOrdersOn(sub)
		equal(t, "keys, with those of the early runs", len(slices.Compact(h.keys())), 4)
		s.verified()
	})
}

func TestWithoutAnAnswerARunWaitsOrProceeds(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		s.Update(s.One("/api/settings/shop"), fields{"disabled_emails": words("renewed subscription_started")})
		h, sub := s.hookUp("before_run_url"), s.subscribe(beans)
		s.advanceTo("2027-01-31T23:00:00Z")
		mentions(t, office.want(s, "ada: Your next order of Some BEANS is on 1 February 2027")[0].text, "so it may change")

		h.saysLines(`{"sku_code":"BEANS","unit_amount_cents":-1}`)
		s.advanceTo("2027-02-01T00:02:00Z")
		mentions(t, office.want(s, "shop: A hook of Refills needs your attention")[0].text, "data.line_items[0].unit_amount_cents must be between 0")
		equal(t, "calls at 0, 15, 45 and 105 seconds, with one key", []int{h.calls(), len(slices.Compact(h.keys()))}, []int{4, 1})
		has(t, s.fresh(sub), "status=active errors_count=0 next_run_at=2027-02-01T00:00:00.000Z")
		equal(t, "waiting", s.count("/api/order_subscriptions?filter[q][hook_error_present]=true"), 1)
		s.wantOrdersOn(sub)
		s.verified()

		h.answers(500, "")
		refused(t, s.patch(sub, fields{"_run_now": true}), 503, "before_run_url", "500")
		h.saysLines(`{"sku_code":"BEANS","unit_amount_cents":900}`)
		s.advanceTo("2027-02-01T01:00:00Z")
		has(t, s.lastOrderOf(sub), "total_amount_cents=900 created_at=2027-02-01T00:03:45.000Z")
		has(t, s.fresh(sub), "hook_error= next_run_at=2027-03-01T00:00:00.000Z paid_through_at=2027-03-01T00:00:00.000Z")

		h.answers(200, "<html>")
		s.Update(s.Model, fields{"before_run_failure": "proceed"})
		s.advanceTo("2027-03-01")
		has(t, s.lastOrderOf(sub), "total_amount_cents=1000 created_at=2027-03-01T00:00:00.000Z")
		equal(t, "events", s.count("/api/events?filter[q][name_eq]=order_subscriptions.hook_fail"), 2)

		calls := h.calls()
		s.Update(s.Model, fields{"before_run_url": nil})
		s.advanceTo("2027-05-01")
		equal(t, "calls once it is gone", h.calls(), calls)
		has(t, s.fresh(sub), "occurrencies=4")
		s.verified()
	})
}

func TestARunThatWaitsForItsHookCanStillStop(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		h := s.hookUp("before_run_url")
		paused, ended, overtaken := s.subscribe(beans), s.subscribe(beans), s.subscribe(item("MILK", 1, 100, "daily"))
		s.Update(overtaken, fields{"next_run_at": "2027-02-01"})
		s.Update(ended, fields{"cancel_at": "2027-02-01T00:10:00Z"})
		h.answers(503, "")
		s.advanceTo("2027-02-01T00:20:00Z")
		s.Update(paused, fields{"_deactivate": true})
		has(t, s.fresh(paused), "hook_error=")
		has(t, s.fresh(ended), "status=cancelled cancelled_at=2027-02-01T00:10:00.000Z hook_error=")

		h.says(`{"success":true}`)
		s.jumpTo("2027-02-02T00:20:00Z")
		for sub, want := range map[*resource]string{paused: "aborted", ended: "aborted", overtaken: "aborted completed"} {
			equal(t, "runs", column(s.of(sub, "recurring_order_copies"), "status"), words(want))
		}
		s.verified()
	})
}

func TestASharedOrderMakesOneCall(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.addRival()
		s.Update(s.Model, fields{"group_same_day": true, "max_hook_concurrency": 1})
		first, second, third := s.subscribe(beans), s.subscribe(beans), s.subscribe(tea)
		h := s.hookUp("before_run_url")
		h.saysLines(`{"sku_code":"BEANS","order_subscription_id":"` + second.ID + `","quantity":3},{"sku_code":"BEANS","unit_amount_cents":800}`)
		s.advanceTo("2027-02-02")
		equal(t, "calls", h.calls(), 1)
		equal(t, "subscriptions in the draft", len(h.last().Related(h.last().Data[0], "order_subscriptions")), 3)
		equal(t, "lines", s.linesOf(s.lastOrderOf(second)), words("BEANS:1:800 BEANS:3:1000"))
		has(t, s.lastOrderOf(first), "created_at=2027-02-01T00:00:00.000Z")
		has(t, s.fresh(third), "occurrencies=0 errors_count=0 next_run_at=2027-03-01T00:00:00.000Z")
		s.verified()
	})
}

func TestAnEditWhileAHookIsAskedIsNotLostAndASlowHookDelaysNoOtherModel(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		h, sub := s.hookUp("before_run_url"), s.subscribe(beans)
		s.Market = s.OpenMarket("ca", "USD")
		other := s.subscribe(tea)
		release := h.hold(`{"data":{"line_items":[{"sku_code":"BEANS","quantity":1,"unit_amount_cents":1}]}}`)
		moved := make(chan struct{})
		go func() {
			defer close(moved)
			s.jumpTo("2027-02-01")
		}()
		eventually(t, "the other model has renewed", func() bool { return h.calls() == 1 && s.fresh(other).Text("occurrencies") == "1" })
		s.Update(s.itemOf(sub), fields{"quantity": 5})
		h.saysLines(`{"sku_code":"BEANS","unit_amount_cents":900}`)
		release()
		<-moved
		s.advanceTo("2027-02-02")
		equal(t, "lines", s.linesOf(s.lastOrderOf(sub)), words("BEANS:5:900"))
		equal(t, "keys", len(slices.Compact(h.keys())), 2)
	})
}

func TestARunThatWaitsForStockKeepsItsAnswerUntilItIsEdited(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Update(s.Model, fields{"out_of_stock": "retry"})
		h, kept, edited := s.hookUp("before_run_url"), s.subscribe(beans), s.subscribe(beans)
		stock := s.stock("BEANS", 0)
		h.saysLines(`{"sku_code":"BEANS","unit_amount_cents":700}`)
		s.advanceTo("2027-02-01T01:00:00Z")
		equal(t, "calls", h.calls(), 2)

		h.saysLines(`{"sku_code":"BEANS","unit_amount_cents":600}`)
		s.Update(s.itemOf(edited), fields{"quantity": 2})
		s.Update(stock, fields{"quantity": 10})
		s.advanceTo("2027-02-01T03:00:00Z")
		equal(t, "calls", h.calls(), 3)
		equal(t, "lines", slices.Concat(s.linesOf(s.lastOrderOf(kept)), s.linesOf(s.lastOrderOf(edited))), words("BEANS:1:700 BEANS:2:600"))
		s.verified()
	})
}

func TestRunsOnRequestAskTheHookToo(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		h, first, second := s.hookUp("before_run_url"), s.subscribe(beans), s.subscribe(beans)
		h.saysLines(`{"sku_code":"BEANS","unit_amount_cents":700}`)
		s.Update(first, fields{"_run_now": true})
		has(t, s.lastOrderOf(first), "total_amount_cents=700")

		bulk := fields{"action": "run_now", "ids": []string{first.ID, second.ID}, "dry_run": true}
		s.Create("bulk_operations", bulk)
		s.advanceTo("2027-01-02")
		equal(t, "calls after a dry run", h.calls(), 1)
		bulk["dry_run"] = false
		s.Create("bulk_operations", bulk)
		s.advanceTo("2027-01-03")
		equal(t, "totals", column(s.of(first, "orders"), "total_amount_cents"), words("700 700"))

		s.Update(s.Model, fields{"automatic_runs": false})
		s.advanceTo("2027-03-02")
		equal(t, "calls while runs are by hand", h.calls(), 3)
		output, code := s.run("run-due")
		equal(t, "exit code of "+output, code, 0)
		equal(t, "totals", column(s.of(second, "orders"), "total_amount_cents"), words("700 700"))
		s.verified()
	})
}

func TestAModelsHooksAreTheMerchantsAlone(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		has(t, s.Model, "before_run_url= before_subscribe_url= before_run_failure=wait")
		refused(t, s.patch(s.Model, fields{"before_run_url": "http://169.254.10.10/hook", "before_subscribe_url": "ftp://example.com"}), 422, "before_subscribe_url")
		refused(t, s.patch(s.Model, fields{"before_run_url": "http://169.254.10.10/hook"}), 422, "link-local")
		h := s.hookUp("before_run_url")
		app := s.Create("applications", fields{"name": "BI", "kind": "integration", "role": "read_only"})
		reader := s.signIn(fields{"grant_type": "client_credentials", "client_id": app.Text("client_id"), "client_secret": app.Text("client_secret")})
		ada, _ := s.customer("ada@example.com")
		sub := s.subscribe(beans)
		h.answers(500, "")
		s.advanceTo("2027-02-01")
		for who, shown := range map[string]string{
			"a guest":     string(s.guest().get(s.Model.Path()).Body),
			"a customer":  string(ada.get(sub.Path()+"?include=subscription_model").Body) + string(ada.patch(sub, fields{"_run_now": true}).Body),
			"a reader":    string(reader.get(s.Model.Path()).Body),
			"their pages": s.staff(app.Text("client_id"), app.Text("client_secret")).get(s.url + "/admin/settings/models/" + s.Model.ID).body,
		} {
			for _, secret := range []string{"of-the-hook", "whsec_", "it answered 500"} {
				if strings.Contains(shown, secret) {
					t.Errorf("%s is shown %s", who, secret)
				}
			}
		}

		old := s.Model.Text("shared_secret")
		s.Model = s.Update(s.Model, fields{"_rotate_secret": true, "_overlap_hours": 0})
		s.advanceTo("2027-02-01T00:01:00Z")
		h.last()
		equal(t, "the secret is the same", s.Model.Text("shared_secret") == old, false)
	})
}
