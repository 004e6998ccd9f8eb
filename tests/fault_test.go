package tests

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"
	"time"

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
	errands
	gateway  *gateway
	provider *provider
	faults   []fault
	// origin is the server's URL, which errands can read while it restarts.
	origin string

	mu        sync.Mutex
	dice      *rand.Rand
	calm      bool
	tally     map[string]int
	delivered map[string]bool
	// promised has the keys of the calls that are answered by a callback, and late the callbacks that come again at the end.
	promised map[string]bool
	late     []fields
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
		s := openStorm(site, subscriptions, cycles*faultsPerCycle)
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

func openStorm(site *site, subscriptions, faults int) *storm {
	address, err := servers.FreeAddress()
	must(site.t, err)
	// The check reads every delivery, and a request may be repeated across a jump of the clock, so neither may expire on the way.
	site.address, site.env = address, append(slices.Clone(site.env), "RONDO_KEEP_DELIVERIES=87600h", "RONDO_KEEP_IDEMPOTENCY_KEYS=87600h")
	s := &storm{shop: openShop(site, "2027-01-01"), dice: rand.New(rand.NewPCG(*faultSeed, 0)), tally: map[string]int{}, delivered: map[string]bool{}}
	s.origin, s.promised = s.url, map[string]bool{}
	s.gateway = s.takeCards()
	s.gateway.brief = true
	s.Update(s.PaymentMethod, fields{"auto_capture": true})
	s.subscribeMany(subscriptions)
	s.stock("MUG", 1_000_000)
	s.subscribePairs(subscriptions / pairShare)
	s.prepareErrands(faults)
	s.openProvider()
	s.Update(s.gateway.record, fields{"max_payments_per_second": subscriptions / 8}) // So that the work lasts as long as the faults.

	// One order in twenty is declined, the first time only. Half of their customers go to pay it.
	tried := map[string]bool{}
	s.gateway.declines = func(call gatewayCall) (code string) {
		if !tried[call.order.ID] && call.op == "authorize" && s.happens("declines", 20) {
			code = "insufficient_funds"
			if call.card != pairsCard && s.roll(2) == 0 {
				s.goAndDo(func() { s.payDeclined(call.order) })
			}
		}
		tried[call.order.ID] = true
		return code
	}
	s.gateway.answer(s.answerCall)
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

// answerCall answers one call in 25 with a promise, and then with a callback.
func (s *storm) answerCall(w http.ResponseWriter, call gatewayCall, settle func() fields) {
	var result fields
	if !s.misbehave("gateway", w, func() { result = settle() }) {
		return
	}
	if !s.promises(call) {
		writeJSON(w, http.StatusOK, result)
		return
	}
	data, _ := result["data"].(fields)
	data = maps.Clone(data)
	data["action_id"] = call.key
	s.goAndDo(func() { s.tellOften(fields{"success": result["success"], "data": data}) })
	writeJSON(w, http.StatusAccepted, fields{"success": true, "data": fields{"action_id": call.key}})
}

// promises says the same each time that a key comes.
func (s *storm) promises(call gatewayCall) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if _, seen := s.promised[call.key]; !seen {
		s.promised[call.key] = !s.calm && call.card != pairsCard && s.dice.IntN(25) == 0
	}
	return s.promised[call.key]
}

// pairShare is how many single subscriptions there are for each pair that shares its orders.
const pairShare = 20

// pairsCard marks the payments of the pairs. Their market has a gateway record of its own, with no sessions or callbacks.
const pairsCard = "card-of-a-pair"

func (s *storm) subscribePairs(n int) {
	market := s.OpenMarket("pairs", "USD")
	s.Update(market.Model, fields{"strategy": "by_line_items", "group_same_day": true})
	s.TakeCards(&market, s.gateway.url)
	s.Update(market.PaymentMethod, fields{"auto_capture": true})
	market.Source = fields{"payment_source_token": pairsCard}
	s.Sell(market, tea)
	for i := range n {
		s.Update(s.Cart(market, fmt.Sprintf("pair%d@example.com", i), tea, tea), placeAndSubscribe)
	}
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
	s.setCalm(false)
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
		s.startErrands()
		time.Sleep(time.Duration(pace.IntN(80)) * time.Millisecond)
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
	s.windDown(date.AddDate(0, 0, 11))
}

// windDown lets what the errands have left be done without faults, so that nothing holds the next cycle back.
func (s *storm) windDown(from time.Time) {
	s.setCalm(true)
	for i := range 3 {
		s.awaitErrands()
		s.jump(from.AddDate(0, 0, 2*i))
	}
	s.awaitErrands()
}

func (s *storm) setCalm(calm bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.calm = calm
}
