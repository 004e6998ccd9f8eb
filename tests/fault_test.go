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
	"sync/atomic"
	"testing"
	"time"

	"rondo/tests/servers"
)

var (
	longFaults = flag.Bool("long", false, "run the long tests: the fault test with -faults on each store, and failovers at their real pace")
	faultCount = flag.Int("faults", 1000, "how many faults the long fault test strikes on each store")
	faultSeed  = flag.Uint64("seed", 1, "the seed of the fault test")
)

const (
	// callsPerSecond is the pace of the gateway.
	callsPerSecond = 16
	// roundsPerWave is how many of a wave's faults come just after a round of errands has begun.
	roundsPerWave = 2
)

// stormSize is how much happens. A month's renewals fall due in waves, a minute apart, so that faults meet every step of a renewal.
// The faults that are left after the waves meet the retries.
type stormSize struct{ subscriptions, waves, cycles, faultsPerWave, faultsPerCycle int }

func sizeOfStorm() stormSize {
	if !*longFaults {
		return stormSize{subscriptions: 100, waves: 1, cycles: 2, faultsPerWave: 3, faultsPerCycle: 4}
	}
	// The errands' yearly subscriptions must not renew, which leaves room for ten months.
	cycles := min(max(*faultCount/100, 2), 10)
	faults := min(max((*faultCount+cycles-1)/cycles, 5), 300)
	const faultsPerWave = 5
	waves := max(faults*9/10/faultsPerWave, 1)
	return stormSize{subscriptions: 40 * waves, waves: waves, cycles: cycles, faultsPerWave: faultsPerWave, faultsPerCycle: faults}
}

// storm is a shop under faults. The seed fixes which come, and after how much work; the machine decides what each one hits.
type storm struct {
	*shop
	errands
	gateway  *gateway
	provider *provider
	size     stormSize
	// faults are struck in turn, and struck counts them.
	faults []fault
	struck int
	// doomed is set from a backup until it is restored.
	doomed atomic.Bool
	// tried has the orders that the gateway has answered about.
	tried sync.Map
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
	play := func(t *testing.T, site *site, faults func(*storm) []fault) {
		began, size := time.Now(), sizeOfStorm()
		s := openStorm(site, size)
		s.faults = faults(s)
		for cycle := range size.cycles {
			date := time.Date(2027, time.Month(2+cycle), 1, 0, 0, 0, 0, time.UTC)
			if cycle == 1 {
				s.goBack(date)
			}
			s.playCycle(date)
			t.Logf("%d faults after %s", s.struck, time.Since(began).Round(time.Second))
		}
		s.check(size.subscriptions, size.cycles)
		t.Logf("seed %d, %+v, %s: %v", *faultSeed, size, time.Since(began).Round(time.Second), s.tally)
	}
	t.Parallel()
	t.Run("embedded", func(t *testing.T) {
		t.Parallel()
		play(t, &site{t: t, dir: t.TempDir(), env: adminVariables}, func(s *storm) []fault {
			return append(slices.Repeat([]fault{{"server killed", s.killServer}}, 3), ifDisksFill(s.fillDisk)...)
		})
	})
	t.Run("mongo", func(t *testing.T) {
		t.Parallel()
		queue := ownRedis(t)
		if !*longFaults {
			database := ownMongo(t)
			play(t, mongoSite(t, database.URL+"/rondo", queue.URL), func(s *storm) []fault {
				ofDatabase := append(ifDisksFill(func() { s.fillDiskOf(database) }), fault{"mongod killed", s.restartOf(database)})
				return append(ofDatabase, s.processFaults(queue)...)
			})
			return
		}
		set := ownReplicaSet(t, 2*time.Second)
		play(t, mongoSite(t, set.URL+"/rondo", queue.URL), func(s *storm) (faults []fault) {
			for _, ofPrimary := range s.primaryFaults(set) {
				faults = append(append(faults, s.processFaults(queue)...), ofPrimary)
			}
			return faults
		})
	})
}

func openStorm(site *site, size stormSize) *storm {
	address, err := servers.FreeAddress()
	must(site.t, err)
	// The check reads every delivery, and a request may be repeated across a jump of the clock, so neither may expire on the way.
	site.address, site.env = address, append(slices.Clone(site.env), "RONDO_KEEP_DELIVERIES=87600h", "RONDO_KEEP_IDEMPOTENCY_KEYS=87600h")
	s := &storm{shop: openShop(site, "2027-01-01"), size: size, dice: rand.New(rand.NewPCG(*faultSeed, 0)), tally: map[string]int{}, delivered: map[string]bool{}}
	s.origin, s.promised = s.url, map[string]bool{}
	s.gateway = s.takeCards()
	s.gateway.brief = true
	s.Update(s.PaymentMethod, fields{"auto_capture": true})
	s.subscribePairs(size.subscriptions / pairShare)
	s.subscribeBesideAPlatform(size.subscriptions / pairShare)
	s.prepareErrands(size.cycles * size.waves * roundsPerWave)
	for wave := range size.waves {
		s.jump(time.Date(2027, time.January, 1, 0, wave, 0, 0, time.UTC))
		s.subscribeMany(size.subscriptions / size.waves)
	}
	s.stock("MUG", 1_000_000)
	s.openProvider()
	s.Update(s.gateway.record, fields{"max_payments_per_second": callsPerSecond}) // So that the work lasts as long as the faults.

	// One order in twenty is declined, the first time only. Half of their customers go to pay it.
	s.gateway.declines = func(call gatewayCall) (code string) {
		if _, again := s.tried.LoadOrStore(call.order.ID, true); !again && call.op == "authorize" && s.happens("declines", 20) {
			code = "insufficient_funds"
			if call.inMainMarket() && !s.doomed.Load() && s.roll(2) == 0 {
				s.goAndDo(func() { s.payDeclined(call.order) })
			}
		}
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
	if call.card == platformsCard {
		result = withPlatformsTotals(call, result)
	}
	s.tried.Store(call.order.ID, true) // The answer may be one that it remembers from before a restore.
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
		s.promised[call.key] = !s.calm && call.inMainMarket() && s.dice.IntN(25) == 0
	}
	return s.promised[call.key]
}

// pairShare is how many single subscriptions there are for each pair that shares its orders.
const pairShare = 20

// pairsCard marks the payments of the pairs. Their market has a gateway record of its own, with no sessions or callbacks.
const pairsCard = "card-of-a-pair"

func (c gatewayCall) inMainMarket() bool { return c.card != pairsCard && c.card != platformsCard }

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
