package tests

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"rondo/fixtures"
	"rondo/service/unit"
	"rondo/tests/servers"
)

var (
	longFaults = flag.Bool("long", false, "run the fault test with 2,000 subscriptions, 6 cycles and 120 faults")
	faultSeed  = flag.Uint64("seed", 1, "the seed of the fault test")
)

// storm is a shop under faults. The seed fixes which come, and after how much work; the machine decides what each one hits.
type storm struct {
	*shop
	gateway *gateway
	faults  []fault

	mu        sync.Mutex
	dice      *rand.Rand
	calm      bool
	tally     map[string]int
	delivered map[string]bool
}

type fault struct {
	name   string
	strike func()
}

func TestUnderFaultsEveryCycleIsChargedOnce(t *testing.T) {
	subscriptions, cycles, faultsPerCycle := 100, 2, 4
	if *longFaults {
		subscriptions, cycles, faultsPerCycle = 2000, 6, 20
	}
	play := func(t *testing.T, site *site, faults func(*storm) []fault) {
		began := time.Now()
		s := openStorm(site, subscriptions)
		s.faults = faults(s)
		for cycle := range cycles {
			s.playCycle(time.Date(2027, time.Month(2+cycle), 1, 0, 0, 0, 0, time.UTC), faultsPerCycle, subscriptions)
		}
		s.check(subscriptions, cycles)
		t.Logf("seed %d, %d subscriptions, %d cycles, %s: %v", *faultSeed, subscriptions, cycles, time.Since(began).Round(time.Second), s.tally)
	}
	t.Parallel()
	t.Run("embedded", func(t *testing.T) {
		t.Parallel()
		play(t, &site{t: t, dir: t.TempDir(), env: adminVariables}, func(s *storm) []fault { return []fault{{"server killed", s.killServer}} })
	})
	t.Run("mongo", func(t *testing.T) {
		t.Parallel()
		servers.NeedPrograms(t, "mongod", "redis-server")
		database, err := servers.StartMongo(t.TempDir(), true)
		must(t, err)
		t.Cleanup(func() { database.Kill() })
		queue, err := servers.StartRedis(t.TempDir())
		must(t, err)
		t.Cleanup(func() { queue.Kill() })
		play(t, mongoSite(t, database.URL+"/rondo", queue.URL), func(s *storm) []fault {
			restart := func(server *servers.Server) func() { return func() { server.Kill(); must(t, server.Restart()) } }
			return []fault{
				{"worker killed", s.killWorker}, {"Redis emptied", func() { emptyRedis(t, queue.URL) }}, {"mongod killed", restart(database)},
				{"worker killed", s.killWorker}, {"Redis killed", restart(queue)}, {"worker frozen", s.freezeWorker}, {"server killed", s.killServer},
			}
		})
	})
}

func openStorm(site *site, subscriptions int) *storm {
	address, err := servers.FreeAddress()
	must(site.t, err)
	// The check reads every delivery, so none may expire on the way.
	site.address, site.env = address, append(slices.Clone(site.env), "RONDO_KEEP_DELIVERIES=87600h")
	s := &storm{shop: openShop(site, "2027-01-01"), dice: rand.New(rand.NewPCG(*faultSeed, 0)), tally: map[string]int{}, delivered: map[string]bool{}}
	s.gateway = s.takeCards()
	s.gateway.brief = true
	s.Update(s.PaymentMethod, fields{"auto_capture": true})
	s.subscribeMany(subscriptions)
	s.stock("MUG", 1_000_000)
	s.subscribePairs(subscriptions / pairShare)
	s.Update(s.gateway.record, fields{"max_payments_per_second": subscriptions / 8}) // So that the work lasts as long as the faults.

	// One order in twenty is declined, the first time only.
	tried := map[string]bool{}
	s.gateway.declines = func(call gatewayCall) (code string) {
		if !tried[call.order.ID] && call.op == "authorize" && s.happens("declines", 20) {
			code = "insufficient_funds"
		}
		tried[call.order.ID] = true
		return code
	}
	s.gateway.answer(func(w http.ResponseWriter, _ gatewayCall, settle func() fields) {
		var result fields
		if s.misbehave("gateway", w, func() { result = settle() }) {
			writeJSON(w, 200, result)
		}
	})
	receiver := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.misbehave("receiver", w, func() {
			s.mu.Lock()
			defer s.mu.Unlock()
			s.delivered[r.Header.Get("Webhook-Id")] = true
		})
	}))
	s.t.Cleanup(receiver.Close)
	s.Create("webhooks", fields{"topic": "*", "callback_url": receiver.URL})
	return s
}

// pairShare is how many single subscriptions there are for each pair that shares its orders.
const pairShare = 20

func (s *storm) subscribePairs(n int) {
	market := s.OpenMarket("pairs", "USD")
	s.Update(market.Model, fields{"strategy": "by_line_items", "group_same_day": true})
	s.TakeCards(&market, s.gateway.url)
	s.Update(market.PaymentMethod, fields{"auto_capture": true})
	s.Sell(market, tea)
	for i := range n {
		s.Update(s.Cart(market, fmt.Sprintf("pair%d@example.com", i), tea, tea), placeAndSubscribe)
	}
}

func (s *storm) roll(sides int) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.dice.IntN(sides)
}

func (s *storm) note(what string, n int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.tally[what] += n
}

func (s *storm) happens(what string, oneIn int) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	happens := !s.calm && s.dice.IntN(oneIn) == 0
	if happens {
		s.tally[what]++
	}
	return happens
}

// misbehave fails, delays or drops some calls, before or after they take effect. It reports whether an answer is still to be written.
func (s *storm) misbehave(who string, w http.ResponseWriter, act func()) bool {
	if s.happens(who+" failed", 50) {
		w.WriteHeader(http.StatusBadGateway)
		return false
	}
	if s.happens(who+" delayed", 200) {
		time.Sleep(time.Duration(s.roll(1500)) * time.Millisecond)
	}
	if act(); s.happens(who+" dropped", 50) {
		panic(http.ErrAbortHandler)
	}
	return true
}

func (s *storm) killServer() {
	s.server.Kill()
	s.startServer()
}

func (s *storm) killWorker() {
	s.workers[0].Kill()
	s.workers = s.workers[1:]
	s.addWorkers(1)
}

func (s *storm) freezeWorker() {
	worker := s.workers[0]
	worker.Signal(syscall.SIGSTOP)
	time.AfterFunc(time.Duration(s.roll(30))*time.Second, func() { worker.Signal(syscall.SIGCONT) })
}

func emptyRedis(t *testing.T, url string) {
	client := redis.NewClient(&redis.Options{Addr: strings.TrimPrefix(url, "redis://")})
	must(t, client.FlushAll(t.Context()).Err())
	must(t, client.Close())
}

// jump sets the clock, and keeps asking while the server or its store is down.
func (s *storm) jump(to time.Time) {
	for body := fixtures.Body("clocks", "clock", fields{"now": to, "_jump": true}); unit.Pause(s.t.Context(), 50*time.Millisecond) == nil; {
		if _, err := s.Client.Call(s.t.Context(), http.MethodPatch, "/api/clock", body); err == nil {
			return
		}
	}
}

// playCycle strikes while a month's renewals and their retries are under way.
func (s *storm) playCycle(date time.Time, faults, subscriptions int) {
	moved := make(chan struct{})
	go func() {
		defer close(moved)
		for _, hours := range []time.Duration{0, 1, 2, 3, 4, 30, 31, 32, 33, 34, 60, 61, 62, 63, 240} {
			s.jump(date.Add(hours * time.Hour))
		}
	}()
	pace := rand.New(rand.NewPCG(*faultSeed, uint64(date.Month())))
	for i := range faults {
		calls, patience := len(s.gateway.seen())+1+pace.IntN(2*subscriptions/faults), time.Now().Add(4*time.Second)
		for len(s.gateway.seen()) < calls && time.Now().Before(patience) {
			time.Sleep(5 * time.Millisecond)
		}
		next := s.faults[(int(date.Month())*faults+i)%len(s.faults)]
		next.strike()
		select {
		case <-moved:
			s.note("struck while idle", 1)
		default:
			s.note(next.name, 1)
		}
	}
	<-moved
}

func (s *storm) walk(path string, each func(*resource)) {
	for next := path + "&page[size]=200&page[after]="; next != ""; {
		page := s.Get(strings.TrimPrefix(next, s.url))
		for _, r := range page.Data {
			each(r)
		}
		next = page.Links["next"]
	}
}

func (s *storm) check(subscriptions, cycles int) {
	s.mu.Lock()
	s.calm = true
	s.mu.Unlock()
	s.jump(time.Date(2027, time.Month(1+cycles), 20, 0, 0, 0, 0, time.UTC))

	ledger, orders := map[string]int{}, map[string]int{}
	for _, call := range s.gateway.ledger {
		ledger[fmt.Sprint(call.order.ID, " ", call.op, " ", call.amount())]++
	}
	s.walk("/api/orders?fields[orders]=payment_status,total_amount_with_taxes_cents", func(o *resource) {
		has(s.t, o, "payment_status=paid")
		orders[o.ID+" authorize "+o.Text("total_amount_with_taxes_cents")]++
		orders[o.ID+" capture "+o.Text("total_amount_with_taxes_cents")]++
	})
	equal(s.t, "the gateway's ledger against the orders", ledger, orders)
	renewals, pairs := subscriptions*cycles, subscriptions/pairShare
	equal(s.t, "target orders", s.count("/api/orders?filter[q][order_subscription_id_present]=true"), renewals+pairs*cycles)
	equal(s.t, "subscriptions with every cycle", s.count(fmt.Sprint("/api/order_subscriptions?filter[q][occurrencies_eq]=", cycles)), subscriptions+2*pairs)
	has(s.t, s.One("/api/stock_items"), fmt.Sprint("quantity=", 1_000_000-renewals))

	reached, events := map[string]bool{}, 0
	s.walk("/api/event_callbacks?fields[event_callbacks]=event&fields[events]=name&include=event", func(d *resource) {
		reached[d.Relationships["event"].Data[0].ID] = s.delivered[d.ID]
	})
	s.walk("/api/events?fields[events]=name&filter[q][created_at_gteq]=2027-02-01", func(e *resource) {
		if events++; !reached[e.ID] {
			s.t.Fatalf("%s %s never reached the receiver", e.Text("name"), e.ID)
		}
	})
	equal(s.t, "there are at least 10 events a renewal", events >= 10*renewals, true)
	mentions(s.t, s.verified(), "unknown: 0")
	s.note("events", events)
	s.note("gateway calls", len(s.gateway.seen()))
	s.note("gateway keys", s.gateway.keys())
}
