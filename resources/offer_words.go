package resources

import (
	"strconv"
	"strings"
	"time"

	"rondo/resources/money"
	"rondo/resources/pricing"
	"rondo/resources/schedule"
)

// TermsInWords says what a subscriber pays for the goods at a frequency, before discounts, shipping and tax:
// "Every 30 days, $15.00, for 5 installments; $25.00 today".
func (g *Goods) TermsInWords(frequency, currency string) string {
	words, regular, today := g.regularInWords(frequency, currency), g.priceOf(false), g.priceOf(g.FirstOrder)
	if trial := g.Trial(); trial != "" && g.FirstOrder {
		words += ", after a trial of " + trial
	}
	for later := *g; later.Plan().Next != nil; {
		later.Terms, later.FixedPrice = later.Terms.Next, false
		words += ", then " + later.regularInWords(later.Terms.Frequency, currency)
	}
	if today != regular || g.Trial() != "" && g.FirstOrder {
		words += "; " + money.Format(today, currency) + " today"
	}
	return strings.ToUpper(words[:1]) + words[1:]
}

// priceOf returns the total of a first or a later order, apart from usage.
func (g *Goods) priceOf(first bool) int64 {
	quantity := g.Quantity
	if g.Plan().Metered {
		quantity = 0
	}
	total, _ := g.line(quantity, first).Total() // One that is too large is refused where it is ordered.
	return total
}

func (g *Goods) regularInWords(frequency, currency string) string {
	plan, price := g.Plan(), money.Format(g.priceOf(false), currency)
	switch {
	case plan.Perpetual:
		return price + " once, for good"
	case plan.Metered:
		price = g.usageInWords(currency)
	}
	words := schedule.InWords(frequency) + ", " + price
	switch {
	case plan.Length == 1:
		words += ", for 1 installment"
	case plan.Length > 1:
		words += ", for " + strconv.FormatInt(plan.Length, 10) + " installments"
	}
	return words
}

func (g *Goods) usageInWords(currency string) string {
	line := g.line(1, false)
	var tiers []string
	for _, tier := range line.Scale.Tiers {
		words := money.Format(*tier.Unit, currency) + " each"
		if tier.UpTo != nil {
			words += " up to " + strconv.FormatInt(*tier.UpTo, 10)
		}
		tiers = append(tiers, words)
	}
	switch {
	case line.Scale.Tiered():
		return "by use (" + strings.Join(tiers, ", else ") + ")"
	case line.Scale.Model == pricing.Flat:
		return money.Format(line.Unit, currency) + " if you use it"
	case line.Scale.Free > 0:
		return money.Format(line.Unit, currency) + " for each unit that you use beyond " + strconv.FormatInt(line.Scale.Free, 10)
	}
	return money.Format(line.Unit, currency) + " for each unit that you use"
}

// Charge is a coming order of a subscription, with the frequency that it then has.
type Charge struct {
	At        time.Time
	Total     int64
	Frequency string
	// Carried is true if Total is too little to charge, and goes into the next. Credited is true if credit has lowered it.
	Carried, Credited bool
}

// ChargesInWords tells some coming orders, joining those in a row that are alike:
// "$12.00 every month from 1 February 2027 (3 orders), then $15.00 every month from 1 May 2027". If more follow, the last row is not counted.
func ChargesInWords(charges []Charge, currency string, zone *time.Location, more bool) string {
	var rows []string
	for first := 0; first < len(charges); {
		head, n := charges[first], 1
		for first+n < len(charges) && charges[first+n].Total == head.Total && charges[first+n].Frequency == head.Frequency {
			n++
		}
		first += n
		amount, day := money.Format(head.Total, currency), head.At.In(zone).Format("2 January 2006")
		switch regularly := amount + " " + schedule.InWords(head.Frequency) + " from " + day; {
		case first == len(charges) && more:
			rows = append(rows, regularly)
		case n == 1:
			rows = append(rows, amount+" on "+day)
		default:
			rows = append(rows, regularly+" ("+strconv.Itoa(n)+" orders)")
		}
	}
	return strings.Join(rows, ", then ")
}
