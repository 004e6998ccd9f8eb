package random

import (
	"net/http"
	"slices"
	"time"

	"pgregory.net/rapid"

	"rondo/fixtures"
)

// game is a shop, and the model that it is held to.
type game struct {
	*shop
	account
	seen tally
	// before and after are the subscription around the last step.
	before, after view
	// earlier has the ids of the orders of the customer's earlier subscriptions, and earlierTime their paid time.
	earlier     map[string]bool
	earlierTime timeline
	// delivered is the stock that the present subscription has had to draw on.
	delivered map[string]int64
	hadTrial  bool
	// charges are those of the last step.
	charges []charge
	// sessions are those that the customer has left open, and cards counts the ones that they have given.
	sessions []session
	cards    int
	signUps  int
	// sent counts the moves, which take turns between the two APIs.
	sent int
}

// move is one request, and what the model has to know of it.
type move struct {
	by     *fixtures.Builder
	method string
	// on is the record that it is sent to. A POST has only its type.
	on     *resource
	fields fields
	// right is the customer action that it needs by name.
	right string
	wish  *wish
	// then tells the model of a request that was accepted.
	then                         func()
	trial, writesOff, editsItems bool
	// clock is true if nobody has done anything but wait.
	clock bool
}

// play sends a request, and reports whether it was accepted. One that is refused must change nothing, unless the bank refused it.
func (g *game) play(m move) bool {
	path, body := m.on.Path(), any(fixtures.Body(m.on.Type, m.on.ID, m.fields))
	switch m.method {
	case http.MethodPost:
		path = "/api/" + m.on.Type
	case http.MethodDelete:
		body = nil
	}
	wasBarred := g.cardIsBarred()
	status, refusals := g.delegate(m, path, body)
	g.t.Logf("%s: %s %s %s %v: %d %v", g.name(m.by), m.method, m.on.Type, m.on.Text("sku_code")+m.on.Text("number"), plain(m.fields), status, refusals)
	accepted := status < http.StatusMultipleChoices
	if !accepted && !slices.Contains([]int{http.StatusUnauthorized, http.StatusUnprocessableEntity, http.StatusLocked, http.StatusTooManyRequests}, status) {
		g.t.Fatalf("that is no refusal")
	}
	if accepted && m.then != nil {
		m.then()
	}
	g.letWorkersFinish()
	g.step(m, accepted)
	if !accepted {
		g.seen[aRefusal]++
		if g.before.String() != g.after.String() && len(g.charges) == 0 {
			g.t.Fatalf("the refused request has changed the subscription")
		}
	}
	if m.by == g.customer {
		g.checkRights(m)
		g.checkRetryByHand(m, status, wasBarred)
	}
	return accepted
}

// settle is the step after something that was no single request.
func (g *game) settle(m move) {
	g.letWorkersFinish()
	g.step(m, true)
}

// letWorkersFinish waits for what a request has left to the workers. Setting the clock returns once all that is due has been done.
func (g *game) letWorkersFinish() {
	subscription := g.merchant.One(g.after.Path())
	due := func(attribute string) bool {
		return subscription.Text(attribute) != "" && !instant(subscription, attribute).After(g.now)
	}
	if due("next_run_at") || due("next_retry_at") || len(g.merchant.Get("/api/payment_attempts").Data) > 0 {
		g.setClock(g.now)
	}
}

func (g *game) name(user *fixtures.Builder) string {
	if user == g.customer {
		return "customer"
	}
	return "merchant"
}

// plain has relationships in words, for the log.
func plain(sent fields) fields {
	words := fields{}
	for name, value := range sent {
		words[name] = value
		if r, ok := value.(*resource); ok && r != nil {
			words[name] = r.Text("sku_code") + " " + r.Text("frequency") + r.Text("country_code")
		}
	}
	return words
}

// step looks at what has happened, has the model follow it, and checks the rules that always hold.
func (g *game) step(m move, accepted bool) {
	g.seen[aStep]++
	g.before, g.after = g.after, g.look(g.after.resource)
	g.t.Logf("    %s: %s", stamp(g.now), g.after)
	g.charges = g.bank.newCharges()
	made := g.follow(m, accepted)
	g.checkPayments()
	g.checkTaxes(made)
	g.checkWorth()
	g.checkCarry(made)
	g.checkTime()
	g.checkConservation(m)
	g.checkDunning(m)
	g.checkStockPolicy(m, slices.DeleteFunc(made, func(o *order) bool { return o.kind != renewal }))
	g.checkMembership()
}

// wait moves the clock on, but not past the next thing that is due.
func (g *game) wait(most time.Duration) {
	preview := g.customer.One(g.after.Path() + "/upcoming_runs?page[size]=1")
	if g.awaitsStock && g.after.inStock() {
		most = min(most, time.Hour)
	}
	until := g.nextDue(g.now.Add(most))
	// A preview takes it that every order is paid and in stock.
	holds := len(g.unpaid()) == 0 && g.after.inStock() && g.after.has("customer_payment_source") && !g.awaitsStock
	known := len(g.orders)
	g.t.Logf("clock: %s", stamp(until))
	if looksHourly := g.awaitsStock || slices.ContainsFunc(g.unpaid(), (*order).inFlight); looksHourly && until.Sub(g.now) > time.Hour {
		g.merchant.SetClock(stamp(until.Add(-time.Minute)), true) // Hundreds of looks would each find the same.
	}
	g.setClock(until)
	g.step(move{clock: true}, true)
	if holds {
		g.checkPreview(preview, known)
	}
}

// nextDue returns when the subscription next has something due, or else a later time.
func (g *game) nextDue(until time.Time) time.Time {
	for _, name := range []string{"next_run_at", "next_retry_at", "resume_at", "payment_action_due_at"} {
		if due := g.after.time(name); due.After(g.now) && due.Before(until) {
			until = due
		}
	}
	return until
}

// signUp has the customer start a subscription, with a card that works. The merchant writes off what the last one still owes.
func (g *game) signUp() {
	for _, o := range g.unpaid() {
		g.undo(o)
	}
	g.setBank(approved)
	chosen := plan{rapid.SampledFrom(mainSKUs).Draw(g.t, "product"), rapid.SampledFrom(frequencies).Draw(g.t, "frequency")}
	quantity, coupon := rapid.Int64Range(1, 3).Draw(g.t, "quantity"), rapid.Bool().Draw(g.t, "coupon")
	g.closeAccount()
	cart, asks := g.fillCart(fixtures.Line{Code: chosen.sku, Quantity: quantity, Frequency: chosen.frequency}, coupon)
	switch {
	case g.pick("form", "session") == "form":
		g.customer.Update(cart, fields{"_place": true, "_create_subscriptions": asks})
	case g.checksOutHere():
		g.checkOut(cart)
	default:
		g.finish(g.begin(fields{"order": cart, "_create_subscriptions": asks}))
	}
	placed := g.customer.One(cart.Path())
	trial := chosen == trialPlan && number(placed, "subtotal_amount_cents") == 0
	if trial && g.hadTrial {
		g.t.Fatalf("the customer has had a second trial")
	}
	g.hadTrial, g.couponWaits = g.hadTrial || trial, coupon
	g.after = g.look(g.customer.One(cart.Path() + "/order_subscriptions"))
	g.step(move{trial: trial}, true)
}

// closeAccount starts the model afresh, with full shelves.
func (g *game) closeAccount() {
	if g.earlier == nil {
		g.earlier = map[string]bool{}
	}
	for _, o := range g.orders {
		g.earlier[o.ID] = true
	}
	g.earlierTime = slices.Concat(g.earlierTime, g.timeline).after(g.now)
	g.account = account{paidBefore: g.bank.paid()}
	g.delivered = map[string]int64{}
	for sku, stock := range g.stock {
		g.merchant.Update(stock, fields{"quantity": openingStock})
		g.delivered[sku] = openingStock
	}
}
