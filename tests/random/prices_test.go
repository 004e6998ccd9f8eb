package random

import (
	"slices"
	"time"

	"pgregory.net/rapid"
)

// The catalogue. A subscription has one item of the first three, and may have the others beside it.
const (
	basic = "BASIC" // A service.
	gold  = "GOLD"  // A service that gives a membership. Its weekly plan starts with a free trial.
	tea   = "TEA"   // Shipped.
	jam   = "JAM"   // Shipped, and without a plan.
	mug   = "MUG"   // The merchant's gift.
	calls = "CALLS" // Metered.
)

const (
	weekly     = "weekly"
	fourWeekly = "4 weeks"

	day       = 24 * time.Hour
	trialSpan = 3 * day

	freeCalls    = 100
	postage      = 500
	couponAmount = 700
	taxPercent   = 20
)

var (
	mainSKUs    = []string{basic, gold, tea}
	frequencies = []string{weekly, fourWeekly}
	lengths     = map[string]time.Duration{weekly: 7 * day, fourWeekly: 28 * day}
	prices      = map[string]map[string]int64{
		weekly:     {basic: 1000, gold: 3100, tea: 1750, jam: 450, mug: 0, calls: 7},
		fourWeekly: {basic: 3500, gold: 9900, tea: 1700, jam: 450, mug: 0, calls: 7},
	}
)

func ships(sku string) bool { return sku == tea || sku == jam || sku == mug }

// plan is a product at a frequency.
type plan struct{ sku, frequency string }

func (p plan) price() int64 { return prices[p.frequency][p.sku] }

// worth is money in thousandths of a cent, so that shares of a period need no rounding.
type worth int64

func cents(amount int64) worth { return worth(amount * 1000) }

func (w worth) share(part, whole time.Duration) worth {
	return w * worth(part/time.Second) / worth(whole/time.Second)
}

func near(a, b, within worth) bool { return a-b <= within && b-a <= within }

var allRights = []string{"pause", "cancel", "skip", "run_now", "reschedule", "change_frequency", "edit_items"}

// settings are the merchant's choices.
type settings struct {
	Rights                       []string
	ResumePolicy, AfterLastRetry string
	OutOfStock                   string
	RetryHours                   []int
	// Minimum is the least that the gateway charges.
	Minimum int64
	// PercentOff and AmountOff are discounts that every order has.
	PercentOff, AmountOff int64
	TaxOnTop, AutoCapture bool
	// Hooked is true if a hook is asked before each run, and SetsTotal if the bank prices the renewals.
	Hooked, SetsTotal bool
}

func drawSettings(t *rapid.T) settings {
	return rapid.Custom(func(t *rapid.T) settings {
		withheld := rapid.SliceOfN(rapid.SampledFrom(allRights), 0, 3).Draw(t, "withheld")
		if rapid.IntRange(0, 2).Draw(t, "minimum term") == 0 {
			withheld = append(withheld, "cancel")
		}
		return settings{
			Rights:         slices.DeleteFunc(slices.Clone(allRights), func(right string) bool { return slices.Contains(withheld, right) }),
			ResumePolicy:   rapid.SampledFrom([]string{"next_on_schedule", "keep", "reset", "extend"}).Draw(t, "resume policy"),
			AfterLastRetry: rapid.SampledFrom([]string{"skip", "hold", "deactivate", "cancel"}).Draw(t, "after the last retry"),
			RetryHours:     rapid.SampledFrom([][]int{{24}, {24, 72, 168}, {}}).Draw(t, "retries"),
			OutOfStock:     rapid.SampledFrom([]string{"retry", "skip", "deactivate"}).Draw(t, "out of stock"),
			Minimum:        rapid.SampledFrom([]int64{0, 2500, 0, 1200}).Draw(t, "minimum"),
			PercentOff:     rapid.SampledFrom([]int64{0, 10, 25}).Draw(t, "percent off"),
			AmountOff:      rapid.SampledFrom([]int64{0, 0, 300}).Draw(t, "amount off"),
			TaxOnTop:       rapid.Bool().Draw(t, "tax on top"),
			AutoCapture:    rapid.Bool().Draw(t, "auto capture"),
			Hooked:         rapid.IntRange(0, 2).Draw(t, "hook") == 1,
			SetsTotal:      rapid.IntRange(0, 3).Draw(t, "sets total") == 1,
		}
	}).Draw(t, "settings")
}

func (s settings) lets(right string) bool { return slices.Contains(s.Rights, right) }

// retrySpan is how long all the retries of a decline take.
func (s settings) retrySpan() (span time.Duration) {
	for _, hours := range s.RetryHours {
		span += time.Duration(hours) * time.Hour
	}
	return span
}

// net is a price less the percentage.
func (s settings) net(price int64) worth { return cents(price) * worth(100-s.PercentOff) / 100 }

// taxOn is what tax adds to an amount.
func (s settings) taxOn(amount worth) worth {
	if !s.TaxOnTop {
		return 0
	}
	return amount * taxPercent / 100
}
