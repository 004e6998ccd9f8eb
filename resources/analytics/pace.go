package analytics

import (
	"github.com/shopspring/decimal"

	"rondo/resources/holding"
	"rondo/resources/schedule"
)

const (
	daySeconds   = 24 * 60 * 60
	yearSeconds  = 365 * daySeconds
	monthSeconds = yearSeconds / 12
)

// pace is how many periods there are in how many years. It is zero for a frequency that cannot be read.
type pace struct{ runs, years int64 }

// seconds returns the usual length of a period.
func (p pace) seconds() int64 { return yearSeconds * p.years / max(p.runs, 1) }

// distance returns how far a period's length is from the usual one.
func (p pace) distance(period int64) int64 { return max(period-p.seconds(), p.seconds()-period) }

// fits reports whether a period is within a fraction of the usual length, such as one 5th.
func (p pace) fits(period, fraction int64) bool {
	return p.runs > 0 && fraction*p.distance(period) <= p.seconds()
}

// yearly returns what an amount for each period comes to in a year.
func (p pace) yearly(amount int64) decimal.Decimal {
	all := decimal.NewFromInt(amount).Mul(decimal.NewFromInt(p.runs))
	if p.years <= 1 {
		return all
	}
	return all.Div(decimal.NewFromInt(p.years))
}

// paces remembers those of frequencies, as a cron frequency's is found by counting its dates.
type paces map[string]pace

func (known paces) of(text string) pace {
	p, found := known[text]
	if found {
		return p
	}
	if frequency, err := schedule.Parse(text); err == nil {
		p.runs, p.years = frequency.Rate()
	}
	known[text] = p
	return p
}

// frequencies are those that a subscription's periods may have been bought at.
type frequencies struct {
	paces
	present, first string
	offered        []string
	entered        map[periodKey]string
}

// periodKey tells a period, for the line that bought it and for the units that were added within it alike.
type periodKey struct{ installment, seconds int64 }

// paceOf returns that of the frequency that a holding was bought at. Where no entry names that, there is only the period's length, which
// short months, closed days and resuming all bend. Going by that alone would turn each of them into a change of revenue.
func (f frequencies) paceOf(h holding.Holding) pace {
	if h.Cron != "" {
		return f.of(h.Cron)
	}
	if every := f.entered[periodKey{h.Installment, h.Period}]; every != "" {
		f.present, f.first, f.offered = every, every, nil
	}
	present, first := f.of(f.present), f.of(f.first)
	nearer := present
	if first.distance(h.Period) < present.distance(h.Period) {
		nearer = first
	}
	if nearer.fits(h.Period, 5) {
		return nearer
	}
	for _, text := range f.offered {
		if p := f.of(text); p.fits(h.Period, 12) && !schedule.IsCron(text) {
			return p
		}
	}
	spansClosedMonths := h.Period > 2*max(present.seconds(), monthSeconds)
	if present == first && !spansClosedMonths {
		return present
	}
	return paceOfLength(h.Period)
}

// paceOfLength takes a period for whole months if it is near that.
func paceOfLength(period int64) pace {
	months := pace{12, (period + monthSeconds/2) / monthSeconds}
	if months.years > 0 && months.distance(period) <= 3*daySeconds {
		return months
	}
	return pace{yearSeconds, max(period, 1)}
}
