package tests

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"rondo/fixtures"
	"rondo/tests/servers"
)

const twoChargesOfA = "authorize:card-a:1500 authorize:card-a:1500"

func TestAnOrderIsPaidThroughAnExternalGateway(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g := s.takeCards()
		s.Update(g.record, fields{"token_url": g.url + "/token"})
		s.Sell(s.Market, coffee)
		guest := s.guest()
		order := guest.Update(guest.Cart(s.Market, "ada@example.com", coffee), placeAndSubscribe)
		has(t, order, "status=placed payment_status=authorized payment_in_progress=false")
		sub := s.of(order, "order_subscriptions")[0]
		has(t, sub, "status=active")
		has(t, s.One(sub.Path()+"/customer_payment_source"), "customer_token=cus-1 payment_source_token=saved-card-a")
		has(t, s.Update(order, fields{"_approve_and_capture": true, "_refund": true}), "payment_status=refunded")

		s.Update(sub, fields{"platform_fee_amount_cents": 120})
		s.advanceTo("2027-02-01")
		has(t, s.Update(s.of(sub, "orders")[0], fields{"_cancel": true}), "status=cancelled payment_status=voided")
		s.Update(s.PaymentMethod, fields{"auto_capture": true})
		s.advanceTo("2027-03-01")
		has(t, s.of(sub, "orders")[1], "status=placed payment_status=paid")
		equal(t, "the ledger", g.moved(), words(`authorize:card-a:1500 capture:card-a:1500 refund:card-a:1500
			authorize:saved-card-a:1500 void:saved-card-a:1500 authorize:saved-card-a:1500 capture:saved-card-a:1500`))

		var subjects []string
		for _, call := range g.seen() {
			must(t, call.Verify(g.record.Text("shared_secret")))
			document, err := fixtures.Parse(call.Body)
			must(t, err)
			subjects = append(subjects, document.Data[0].Type)
			for _, part := range words("line_items customer shipping_address billing_address") {
				equal(t, part, len(document.Related(call.order, part)), 1)
			}
		}
		equal(t, "what each call is about", subjects, words(`external_payments external_payments authorizations captures
			external_payments authorizations external_payments authorizations`))
		has(t, g.seen()[4].order, "platform_fee_amount_cents=120")
		equal(t, "the key", g.seen()[0].key, s.of(order, "authorizations")[0].ID)
		s.verified()
	})
}

func TestADeclinedCheckoutLeavesTheCartAsItWas(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g, cart := s.takeCards(), s.cart(coffee)
		stock, address := s.stock("COFFEE", 5), s.One(cart.Path()+"/shipping_address")
		refused(t, s.patch(cart, fields{"_place": true, "_capture": true}), 422, "only an approved order")
		equal(t, "calls for a request that cannot be finished", len(g.seen()), 0)

		g.decline("card-a", "insufficient_funds")
		refused(t, s.patch(cart, placeAndSubscribe), 422, "The bank said no (insufficient_funds)")
		has(t, s.fresh(cart), "status=pending payment_status=unpaid editable=true subscription_created_at=")
		has(t, s.fresh(stock), "quantity=5")
		has(t, s.of(cart, "authorizations")[0], "succeeded=false error_code=insufficient_funds")
		equal(t, "its address", s.One(cart.Path()+"/shipping_address").ID, address.ID)

		closed, err := servers.FreeAddress()
		must(t, err)
		s.Update(g.record, fields{"authorize_url": "http://" + closed})
		refused(t, s.patch(cart, placeAndSubscribe), 422, "nothing was charged")
		s.Update(g.record, fields{"authorize_url": g.url + "/authorize", "void_url": nil})

		refused(t, s.post("external_payments", fields{"order": cart, "payment_source_token": "4242 4242 4242 4242"}), 422, "card number")
		s.Create("external_payments", fields{"order": cart, "payment_source_token": "card-b"})
		has(t, s.Update(cart, placeAndSubscribe), "status=placed")
		refused(t, s.patch(cart, fields{"_cancel": true}), 422, "no void_url")
		has(t, s.fresh(stock), "quantity=4")
		refused(t, s.post("payment_methods", fields{"payment_source_type": "wire_transfers", "payment_gateway": g.record}), 422, "must be external_payments")
		s.verified()
	})
}

func TestSimultaneousPlacingsAuthorizeOnce(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g, cart := s.takeCards(), s.cart(coffee)
		together(8, func(int) { has(t, s.Update(cart, placeAndSubscribe), "status=placed") })
		equal(t, "calls", len(g.seen()), 1)
		equal(t, "authorizations", len(s.of(cart, "authorizations")), 1)
		equal(t, "subscriptions", column(s.of(cart, "order_subscriptions"), "status"), words("active"))
	})
}

func TestADroppedReplyIsAskedAboutWithTheSameKey(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.addRival()
		g, cart := s.takeCards(), s.cart(coffee)
		g.answer(dropReply)
		keyed := s.withHeader("Idempotency-Key", "checkout")
		refused(t, keyed.patch(cart, placeAndSubscribe), 503, "safe to send again")
		refused(t, s.post("line_items", fields{"order": cart, "sku_code": "COFFEE", "quantity": 1}), 422, "is being paid for")
		refused(t, s.patch(s.One(cart.Path()+"/payment_source"), fields{"payment_source_token": "card-b"}), 422, "is being paid for")
		g.answer(nil)
		s.advanceTo("2027-01-01T00:01:00Z")
		has(t, keyed.Update(cart, placeAndSubscribe), "status=placed")
		sub := s.of(cart, "order_subscriptions")[0]

		g.answer(dropReply)
		s.advanceTo("2027-02-01")
		has(t, s.fresh(sub), "past_due=false errors_count=0 occurrencies=0")
		mentions(t, s.verified(), "unknown: 1\n  order "+s.of(sub, "orders")[0].Text("number")+": authorize $15.00")
		g.answer(nil)
		s.advanceTo("2027-02-01T00:01:00Z")
		equal(t, "orders", column(s.of(sub, "orders"), "status"), words("placed"))
		equal(t, "the ledger", g.moved(), words(twoChargesOfA))
		equal(t, "keys", g.keys(), 2)
	})
}

func TestAWorkerThatStallsPastItsLease(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.addRival()
		g, sub := s.takeCards(), s.subscribe(coffee)
		release := g.hold()
		defer release()
		stalled := s.workers
		together(2, func(i int) {
			if i == 0 {
				s.jumpTo("2027-02-01")
				return
			}
			eventually(t, "the charge is in flight", func() bool { return len(g.seen()) == 2 })
			if !s.onMongo {
				// The embedded store has one process. Its call stalls, and its own next one finishes the run.
				g.answer(nil)
				return
			}
			for _, worker := range stalled {
				worker.Signal(syscall.SIGSTOP)
			}
			release()
			s.addWorker()
		})
		s.advanceTo("2027-02-01T00:01:00Z")
		has(t, s.fresh(sub), "occurrencies=1")
		release()
		for _, worker := range stalled {
			worker.Signal(syscall.SIGCONT)
			equal(t, "exit code once it has finished its work in hand", worker.Stop(), 0)
		}
		has(t, s.fresh(sub), "occurrencies=1 errors_count=0 next_run_at=2027-03-01T00:00:00.000Z")
		equal(t, "orders", column(s.of(sub, "orders"), "status"), words("placed"))
		equal(t, "the ledger", g.moved(), words(twoChargesOfA))
		equal(t, "calls", len(g.seen()), 3)
		s.verified()
	})
}

func TestACallbackAndARetryReportOnePayment(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.addRival()
		g, cart := s.takeCards(), s.cart(coffee)
		secret := g.record.Text("shared_secret")
		promise := func(w http.ResponseWriter, call gatewayCall, settle func() fields) {
			settle()
			writeJSON(w, 202, fields{"success": true, "data": fields{"action_id": "act-" + call.order.ID}})
		}
		report := func(order *resource, cents int) fields {
			return fields{"success": true, "data": fields{"action_id": "act-" + order.ID, "transaction_token": "tx", "amount_cents": cents}}
		}
		g.answer(promise)
		has(t, s.Update(cart, placeAndSubscribe), "status=pending payment_in_progress=true")
		refused(t, g.callBack(s, "whsec_other", report(cart, 1500)), 401)
		refused(t, g.callBack(s, secret, report(cart, 15)), 422, "$0.15")
		refused(t, g.callBack(s, secret, report(g.record, 1500)), 404)
		refused(t, g.callBack(s, secret, report(cart, 1500)), 200)
		sub := s.of(cart, "order_subscriptions")[0]

		s.advanceTo("2027-02-01")
		target, release := s.of(sub, "orders")[0], g.hold()
		together(4, func(i int) {
			if i == 0 {
				s.advanceTo("2027-02-01T00:15:00Z")
				return
			}
			eventually(t, "the retry is in flight", func() bool { return len(g.seen()) == 3 })
			if i == 1 {
				release()
			}
			refused(t, g.callBack(s, secret, report(target, 1500)), 200)
		})
		equal(t, "authorizations", column(s.of(target, "authorizations"), "succeeded"), words("true"))
		refused(t, g.callBack(s, secret, fields{"success": false, "data": fields{"action_id": "act-" + target.ID}}), 422, "opposite outcome")
		equal(t, "the order's events", s.history(target), words("create place authorize"))
		has(t, s.fresh(sub), "occurrencies=1")
		equal(t, "the ledger", g.moved(), words(twoChargesOfA))
	})
}

func TestCancellingWhileAChargeIsInFlight(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.addRival()
		g := s.takeCards()
		kept, voided, deleted := s.subscribe(coffee), s.subscribe(coffee), s.subscribe(coffee)
		release := g.hold()
		defer release()
		together(2, func(i int) {
			if i == 0 {
				s.advanceTo("2027-02-01")
				return
			}
			eventually(t, "the charges are in flight", func() bool { return len(g.seen()) == 6 })
			has(t, s.Update(kept, fields{"_cancel": true}), "status=cancelled")
			refused(t, s.delete(deleted), 204)
			order := s.of(voided, "orders")[0]
			together(2, func(i int) {
				if i == 0 {
					has(t, s.Update(order, fields{"_cancel": true}), "status=cancelled payment_status=voided")
					return
				}
				eventually(t, "the cancellation waits", func() bool { return s.fresh(order).Meta["version"] != order.Meta["version"] })
				release()
			})
		})
		has(t, s.of(kept, "orders")[0], "status=placed payment_status=authorized")
		equal(t, "orders that hold money", s.count("/api/orders?filter[q][payment_status_eq]=authorized"), 5)
		equal(t, "the ledger", g.moved(), append(slices.Repeat(words("authorize:card-a:1500"), 6), "void:card-a:1500"))
		s.verified()
	})
}

func TestOnlyAClearAnswerIsRecorded(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g, sub := s.takeCards(), s.subscribe(coffee)
		const paid = `{"success":true,"data":{"transaction_token":"tx","amount_cents":%s}}`
		for i, answer := range []struct {
			status    int
			body, why string
		}{
			{200, "<html>OK</html>", "not with the JSON"},
			{200, "", "not with the JSON"},
			{200, "{}", `no "success"`},
			{200, fmt.Sprintf(paid, "1499"), "reports $14.99, but the order is for $15.00"},
			{200, fmt.Sprintf(paid, "1500.5"), "not a whole number"},
			{200, fmt.Sprintf(paid, "null"), "no data.amount_cents"},
			{202, fmt.Sprintf(paid, "1500"), "without data.action_id"},
			{422, fmt.Sprintf(paid, "1500"), "422"},
			{302, fmt.Sprintf(paid, "1500"), "302"},
			{500, `{"success":false}`, "500"},
			{401, `{"success":false}`, "401"},
		} {
			g.answer(failWith(answer.status, answer.body))
			s.jumpTo(fmt.Sprintf("2027-02-%02d", i+1))
			mentions(t, s.One("/api/payment_attempts").Text("message"), answer.why)
		}
		has(t, s.of(sub, "orders")[0], "status=pending payment_status=unpaid")
		has(t, s.fresh(sub), "errors_count=0 past_due=false")
		equal(t, "keys", g.keys(), 2)

		attempt := s.One("/api/payment_attempts")
		equal(t, "its events", s.history(attempt), words("stall fault"))
		refused(t, s.patch(attempt, fields{"_settle_as": "succeeded"}), 422, "_token")
		s.Update(attempt, fields{"_settle_as": "succeeded", "_token": "seen-in-the-books"})
		has(t, s.of(s.of(sub, "orders")[0], "authorizations")[0], "succeeded=true token=seen-in-the-books")
		s.verified()
	})
}

func TestAGatewayThatIsDownDelaysOnlyItsOwn(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		offline := s.subscribe(coffee)
		down, delayed, cancelled := s.takeCards(), s.subscribe(coffee), s.subscribe(coffee)
		_, other := s.takeCards(), s.subscribe(coffee)
		closed, err := servers.FreeAddress()
		must(t, err)
		s.Update(down.record, fields{"authorize_url": "http://" + closed})
		s.advanceTo("2027-02-01T06:00:00Z")
		has(t, s.fresh(offline), "occurrencies=1")
		has(t, s.fresh(other), "occurrencies=1")
		has(t, s.fresh(delayed), "occurrencies=0 errors_count=0 past_due=false")
		s.Update(cancelled, fields{"_cancel": true})
		has(t, s.of(cancelled, "orders")[0], "status=cancelled")

		s.Update(down.record, fields{"authorize_url": down.url + "/authorize"})
		down.answer(func(w http.ResponseWriter, _ gatewayCall, _ func() fields) {
			w.Header().Set("Retry-After", "14400")
			w.WriteHeader(http.StatusTooManyRequests)
		})
		s.jumpTo("2027-02-02")
		down.answer(nil)
		s.advanceTo("2027-02-02T03:59:00Z")
		equal(t, "calls during Retry-After", len(down.seen()), 3)
		s.Update(s.Cart(fixtures.Market{Market: s.Market.Market, PaymentMethod: s.One(delayed.Path() + "/payment_method"), Source: s.Source},
			"bob@example.com", coffee), fields{"_place": true})
		s.advanceTo("2027-02-02T04:00:00Z")
		has(t, s.fresh(delayed), "occurrencies=1 errors_count=0 next_run_at=2027-03-01T00:00:00.000Z")
		equal(t, "charges", len(down.moved()), 4)
		s.verified()
	})
}

func TestAGatewaysConcurrencyIsLimited(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.addRival()
		g := s.takeCards()
		s.Update(g.record, fields{"max_concurrency": 5})
		s.subscribeMany(20)
		var inFlight, arrived atomic.Int64
		g.answer(func(w http.ResponseWriter, _ gatewayCall, settle func() fields) {
			if n := inFlight.Add(1); n > 5 {
				t.Errorf("%d calls at once", n)
			}
			wave := (arrived.Add(1) + 4) / 5 * 5
			eventually(t, "five are in flight", func() bool { return arrived.Load() >= wave })
			inFlight.Add(-1)
			writeJSON(w, 200, settle())
		})
		s.jumpTo("2027-02-01")
		s.wantEachRenewedOnce(20)
	})
}

func TestCardTokensAndKeysStayWithThoseWhoMaySeeThem(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g, all := s.takeCards(), s.listen("orders.place", "payment_source")
		s.subscribe(coffee)
		s.advanceTo("2027-01-02")
		app := s.Create("applications", fields{"name": "BI", "kind": "integration", "role": "read_only"})
		reader := s.signIn(fields{"grant_type": "client_credentials", "client_id": app.Text("client_id"), "client_secret": app.Text("client_secret")})
		shown := string(all.All()[0].Body)
		for _, typ := range words("external_gateways external_payments customer_payment_sources events event_callbacks") {
			shown += string(reader.get("/api/" + typ + "?page[size]=200").Body)
		}
		equal(t, "a secret is shown", strings.Contains(shown, "card-a") || strings.Contains(shown, g.record.Text("shared_secret")), false)
		bob, _ := s.customer("bob@example.com")
		refused(t, bob.get(s.One("/api/external_payments").Path()), 404)
	})
}

func TestCancellingAnAsynchronousCheckoutVoidsIt(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g, cart := s.takeCards(), s.cart(coffee)
		s.Update(s.PaymentMethod, fields{"auto_capture": true})
		g.answer(failWith(202, `{"success":true,"data":{"action_id":7}}`))
		s.Update(cart, placeAndSubscribe)
		has(t, s.Update(cart, fields{"_cancel": true}), "payment_in_progress=true")
		g.answer(nil)
		s.advanceTo("2027-01-02")
		has(t, s.fresh(cart), "status=cancelled payment_status=voided subscription_created_at=")
		equal(t, "the ledger", g.moved(), words("authorize:card-a:1500 void:card-a:1500"))
	})
}

func TestASavedCardStaysWithItsCustomer(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		_, sub := s.takeCards(), s.subscribe(coffee)
		card, passedOn, kept := s.card(sub, "adas-card"), s.cart(coffee), s.cart(coffee)
		for _, cart := range []*resource{passedOn, kept} {
			s.Update(cart, fields{"_customer_payment_source_id": card.ID})
		}
		bob, record := s.customer("bob@example.com")
		s.Update(passedOn, fields{"customer": record})
		refused(t, bob.patch(passedOn, fields{"_place": true}), 422, "needs a payment source")
		equal(t, "Bob sees the token", strings.Contains(string(bob.get("/api/external_payments").Body), "adas-card"), false)
		refused(t, s.delete(card), 204)
		refused(t, s.patch(kept, fields{"_place": true}), 422, "deleted from the wallet")
	})
}

func TestATokenEndpointInTroubleStrandsNothing(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g, cart := s.takeCards(), s.cart(coffee)
		s.Update(g.record, fields{"token_url": g.url + "/token"})
		tokens := func(status int, body string) {
			g.answer(func(w http.ResponseWriter, call gatewayCall, settle func() fields) {
				if call.op == "token" {
					failWith(status, body)(w, call, settle)
				} else {
					writeJSON(w, 200, settle())
				}
			})
		}
		tokens(404, "")
		sub := s.of(s.Update(cart, placeAndSubscribe), "order_subscriptions")[0]
		has(t, sub, "status=pending")
		tokens(422, `{"success":false,"error":"Not for keeps","data":[]}`)
		has(t, s.Update(cart, fields{"_approve_and_capture": true}), "payment_status=paid payment_in_progress=false")
		mentions(t, s.of(sub, "events")[1].Text("message"), "could not be saved: Not for keeps")
		g.answer(nil)
		s.Update(cart, fields{"_save_payment_source_to_customer_wallet": true})
		has(t, s.fresh(sub), "status=active")
	})
}
