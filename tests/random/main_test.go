// Package random is the seeded random test of the whole shop. It draws a shop's settings, then has a customer and
// the merchant act while the bank declines and the clock moves. It knows the built binary only over HTTP, and takes
// its expected values from a model of its own: prices_test.go, account_test.go, paid_time_test.go and undoing_test.go.
package random

import (
	"context"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	_ "rondo/cli" // So that go test's cache knows what the binary is built from.
	"rondo/tests/servers"
)

var binary string

// usualShops are played on the embedded store. MongoDB takes several times as long over each, and so plays the first of them, unless more are asked for.
const usualShops, usualShopsOnMongo = 12, 3

func TestMain(m *testing.M) {
	// The command line overrides these: -rapid.checks is the number of shops on each store.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": strconv.Itoa(usualShops), "rapid.steps": "70", "rapid.nofailfile": "true"} {
		_ = flag.Set(name, value)
	}
	flag.Parse()
	os.Exit(buildAndRun(m))
}

func buildAndRun(m *testing.M) int {
	dir, err := os.MkdirTemp("", "rondo-bin-")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	install := exec.CommandContext(context.Background(), "go", "install", "../..")
	install.Env = append(os.Environ(), "GOBIN="+dir)
	if output, err := install.CombinedOutput(); err != nil {
		fmt.Printf("go install: %v\n%s", err, output)
		return 1
	}
	binary = filepath.Join(dir, "rondo")
	defer servers.DropSpareDatabases()
	return m.Run()
}

func TestTheWholeShop(t *testing.T) {
	t.Run("embedded", func(t *testing.T) {
		seen := playShops(t, math.MaxInt, func(*rapid.T) []string { return nil })
		for _, what := range mustHappen {
			if seen[what] == 0 {
				t.Errorf("no shop saw this, so the rules about it were not tried: %s", what)
			}
		}
	})
	t.Run("mongo", func(t *testing.T) {
		servers.NeedMongo(t)
		most := math.MaxInt
		if flag.Lookup("rapid.checks").Value.String() == strconv.Itoa(usualShops) {
			most = usualShopsOnMongo
		}
		playShops(t, most, func(shop *rapid.T) []string {
			return []string{"--mongo-url", servers.EmptyMongoURL(shop), "--redis-url", servers.RedisURL(t)}
		})
	})
}

// playShops plays each case in a new shop, on the store that some flags name, until the most have passed.
func playShops(t *testing.T, most int, store func(*rapid.T) []string) tally {
	t.Parallel()
	seen, passed := tally{}, 0
	rapid.Check(t, func(t *rapid.T) {
		if passed == most {
			return
		}
		g := &game{shop: openShop(t, drawSettings(t), store(t)), seen: seen}
		g.signUp()
		t.Repeat(g.moves())
		g.run("verify")
		g.checkAnalytics()
		goesBack := rapid.IntRange(0, 2).Draw(t, "ending") == 0
		if goesBack {
			g.goBackInTime(store(t))
		}
		g.erase()
		if goesBack {
			g.shopInThePortal()
			g.billATeam()
		} else {
			g.switchIn()
			g.startPaid()
			g.threatenToLeave()
			g.giveAway()
			g.joinTheClub()
		}
		passed++
	})
	t.Log(seen)
	return seen
}

// tally counts what the games have come across.
type tally map[string]int

const (
	aStep      = "steps"
	aRefusal   = "refusals"
	aMutation  = "moves through GraphQL"
	aRenewal   = "paid renewals"
	aDecline   = "unpaid orders"
	aReversal  = "voids and refunds"
	aUsageBill = "usage bills"
	aCharge    = "prorated charges"
	aCredit    = "prorated credits"
	aPreview   = "previews compared"
	aBlurred   = "prorations held only to bounds"

	aPartialRefund = "partial refunds"
	// aDispute is followed by a status.
	aDispute         = "disputes "
	aCheckout        = "sign-ups at the hosted checkout"
	aSession         = "orders paid in a session"
	aLateSession     = "sessions voided"
	aSavedCard       = "cards saved in a session"
	aCarry           = "carried amounts charged"
	aHardDecline     = "hard declines"
	aDeclinedCapture = "declined captures"
	aMending         = "orders that waited for a mending"
	aHold            = "waits under hold"
	aLimit           = "retries over the limit"
	aShortage        = "runs without stock"
	aRestock         = "orders that waited for stock"
	aReplay          = "restores that met charges again"
	aRuling          = "renewals at a hook's prices"
	aSilentHook      = "renewals without a hook's answer"
	aSetTotal        = "totals set by the bank"
	aSwitch          = "renewals of imported subscriptions"
	anUndoneSkip     = "skips undone"
	aPortalChange    = "changes in the portal"
	aOneOff          = "one-offs sent"
	aNewStart        = "subscriptions started again"
	aPaidStart       = "renewals after a paid start"
	anOffer          = "offers taken before cancelling"
	aStayDiscount    = "renewals with an offer's discount"
	aLostLimit       = "renewals after a discount's paid order was taken back"
	aGuardedGift     = "edits refused for a gift"
	aLoneGift        = "gifts that came alone"
	aMonthOfRevenue  = "months of analytics"
)

var mustHappen = []string{
	aMutation, aLimitedMove,
	aRefusal, aRenewal, aDecline, aReversal, aUsageBill, aCharge, aCredit, aPreview,
	aPartialRefund, aDispute + "open", aDispute + "won", aDispute + "lost", aCheckout, aSession, aLateSession, aSavedCard,
	aCarry, aHardDecline, aDeclinedCapture, aMending, aHold, aLimit, aShortage, aRestock, aReplay,
	aRuling, aSilentHook, aSetTotal, aSwitch, aMonthOfRevenue, anUndoneSkip, aPaidStart, anOffer, aStayDiscount, aLostLimit,
	aPortalChange, aOneOff, aNewStart,
	aGuardedGift, aLoneGift,
	aTeamBill, aLateUsage, aDisabledRun, aBulkPlan,
	aWrittenTime, aLockedEnd, aBilledCycle,
}

func (t tally) String() string {
	text := fmt.Sprint(t[aStep], " ", aStep)
	for _, what := range append(mustHappen, aBlurred) {
		text += fmt.Sprintf(", %d %s", t[what], what)
	}
	return text
}
