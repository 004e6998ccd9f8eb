package random

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"time"

	"rondo/fixtures"
)

// session is a payment session that the customer has begun.
type session struct {
	*resource
	// order is nil if it only saves a card. address is where that was going when the session began.
	order   *resource
	address string
}

// visitThePage plays one of the things that a customer can do with the bank's page.
func (g *game) visitThePage() {
	g.oneOf(g.payInASession, g.payLate, g.saveACard, g.changeACartWhilePaying, g.leaveASessionOpen, g.finishAnOldSession)
}

func (g *game) begin(what fields) session {
	what["return_url"] = g.bankURL + "/thanks"
	s := session{resource: g.customer.Create("payment_sessions", what)}
	if s.order, _ = what["order"].(*resource); s.order != nil {
		s.address = g.addressOf(s.order)
	}
	return s
}

func (g *game) addressOf(o *resource) string {
	return g.merchant.One(o.Path() + "/shipping_address").Text("line_1")
}

func (g *game) newCard() string {
	g.cards++
	return fmt.Sprint("card-", g.cards)
}

// finish has the customer give a new card on a session's page, and the shop hear of it in one of the ways that it can.
func (g *game) finish(s session, ways ...string) (card string) {
	card = g.newCard()
	var paysThere string
	if s.order != nil && g.count(0, 2) < 2 {
		paysThere = s.order.ID
	}
	g.bank.finish(s.ID, card, paysThere)
	way := g.pick(append([]string{"return", "callback", "callback return", "return callback callback"}, ways...)...)
	g.t.Logf("customer: gives %s in a %s session, paying there: %v; the shop hears by %s", card, s.Text("mode"), paysThere != "", way)
	for how := range strings.FieldsSeq(way) {
		switch how {
		case "return":
			g.comeBack(s)
		case "callback":
			g.callBack(fields{"payment_session_id": s.ID})
		default:
			g.setClock(g.now.Add(5 * time.Minute))
		}
	}
	return card
}

func (g *game) comeBack(s session) {
	request, err := http.NewRequestWithContext(g.t.Context(), http.MethodGet, g.merchant.Client.URL+"/pay/"+s.ID+"/return", nil)
	g.must(err)
	response, err := http.DefaultTransport.RoundTrip(request)
	g.must(err)
	g.must(response.Body.Close())
	if to := response.Header.Get("Location"); to != s.Text("return_url") {
		g.t.Fatalf("the customer came back to a %d, which leads to %q", response.StatusCode, to)
	}
}

// callBack is the bank's signed word to the shop.
func (g *game) callBack(news fields) {
	body, err := json.Marshal(news)
	g.must(err)
	mac := hmac.New(sha256.New, []byte(g.gateway.Text("shared_secret")))
	mac.Write(body)
	bank := fixtures.Client{HTTP: http.DefaultClient, Header: http.Header{}}
	bank.Header.Set("X-CommerceLayer-Signature", base64.StdEncoding.EncodeToString(mac.Sum(nil)))
	_, err = bank.Call(g.t.Context(), http.MethodPost, g.gateway.Text("webhook_endpoint_url"), string(body))
	g.must(err)
}

func (g *game) wantStatus(s session, want string) {
	if got := g.merchant.One(s.Path()); got.Text("status") != want {
		g.t.Fatalf("the session is %s, not %s: %s", got.Text("status"), want, got.Text("message"))
	}
}

// pay finishes the session of a subscription's order. That pays it if it is still as it was, and otherwise the money goes back.
func (g *game) pay(s session, ways ...string) {
	o := g.known(s.order.ID)
	payable := o != nil && o.was == unpaid && g.addressOf(s.order) == s.address
	card := g.finish(s, ways...)
	g.settle(move{})
	if !payable {
		g.seen[aLateSession]++
		g.wantStatus(s, "voided")
		return
	}
	g.wantStatus(s, "completed")
	if g.bank.saying() != approved {
		return
	}
	g.seen[aSession]++
	if o.was != standing {
		g.t.Fatalf("the session has not paid %s", o)
	}
	if o.kind == renewal && !g.after.is("cancelled") && g.after.card != card {
		g.t.Fatalf("the subscription has %s, and not the card that paid its renewal", g.after.card)
	}
}

// beginToPay returns a session for an unpaid order. If there is none, the next renewal is declined first.
func (g *game) beginToPay() (s session, begun bool) {
	if len(g.unpaid()) == 0 {
		g.fallBehind()
	}
	if len(g.unpaid()) == 0 {
		return s, false
	}
	return g.begin(fields{"order": g.unpaid()[0].resource}), true
}

func (g *game) payInASession() {
	s, begun := g.beginToPay()
	if !begun {
		return
	}
	g.setBank(g.anyOf(approved, approved, noCapture, dry))
	if g.nextDue(g.now.Add(day)).Sub(g.now) > time.Hour && len(g.unpaid()) == 1 {
		g.pay(s, "asking")
	} else {
		g.pay(s)
	}
}

// payLate has the order paid, changed or cancelled while its customer is on the page.
func (g *game) payLate() {
	s, begun := g.beginToPay()
	if !begun {
		return
	}
	g.setBank(approved)
	g.oneOf(
		g.moveHouse, g.payByHand, g.retry, g.waitForNext,
		func() { g.undo(g.known(s.order.ID)) },
		func() { g.pay(g.begin(fields{"order": s.order})) },
	)
	g.pay(s)
}

func (g *game) leaveASessionOpen() {
	if s, begun := g.beginToPay(); begun {
		g.sessions = append(g.sessions, s)
	}
}

func (g *game) finishAnOldSession() {
	if len(g.sessions) > 0 {
		s := g.sessions[0]
		g.sessions = g.sessions[1:]
		g.pay(s)
	}
}

// moveHouse gives the subscription a new address, which its unpaid renewal has to follow.
func (g *game) moveHouse() {
	street := fmt.Sprint(g.seen[aStep], " New Street")
	if !g.ask("", fields{"shipping_address": g.customer.Create("addresses", fixtures.Address(fields{"line_1": street}))}) {
		return
	}
	if o := g.unpaidRenewal(); o != nil && g.addressOf(o.resource) != street {
		g.t.Fatalf("%s has not followed the subscription to its new address", o)
	}
}

// saveACard gives the subscription a new card, which pays whatever is unpaid.
func (g *game) saveACard() {
	if g.after.is("cancelled") {
		return
	}
	s, owed := g.begin(fields{"order_subscription": g.after.resource}), g.unpaid()
	card := g.finish(s)
	g.settle(move{})
	g.wantStatus(s, "completed")
	g.seen[aSavedCard]++
	if g.after.card != card {
		g.t.Fatalf("the subscription has %s, and not the card that was saved", g.after.card)
	}
	for _, o := range owed {
		if o.was != standing && g.bank.saying() == approved && !o.inFlight() {
			g.t.Fatalf("the new card has not paid %s", o)
		}
	}
}

// changeACartWhilePaying tries to have more than was paid for.
func (g *game) changeACartWhilePaying() {
	cart := g.customer.Cart(g.market, email, fixtures.Line{Code: basic, Quantity: 1, Frequency: weekly})
	s := g.begin(fields{"order": cart, "_create_subscriptions": true})
	g.customer.Update(g.customer.One(cart.Path()+"/line_items"), fields{"quantity": 2})
	g.finish(s)
	g.settle(move{})
	g.seen[aLateSession]++
	g.wantStatus(s, "voided")
}
