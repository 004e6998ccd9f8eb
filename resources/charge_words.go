package resources

import (
	"time"

	"rondo/resources/locale"
)

// Charge is a coming order of a subscription, with the frequency that it then has.
type Charge struct {
	At        time.Time
	Total     int64
	Frequency string
	// Carried is true if Total is too little to charge, and goes into the next. Credited is true if credit has lowered it.
	Carried, Credited bool
}

// ChargesInWords is ChargesIn in English. A payment session keeps a digest of it, so it writes even a zero date as it always has.
func ChargesInWords(charges []Charge, currency string, zone *time.Location, more bool) string {
	return chargesIn(locale.English, charges, currency, more, func(at time.Time) string { return at.In(zone).Format("2 January 2006") })
}

// ChargesIn tells some coming orders, joining those in a row that are alike:
// "$12.00 every month from 1 February 2027 (3 orders), then $15.00 every month from 1 May 2027". If more follow, the last row is not counted.
func ChargesIn(l *locale.Locale, charges []Charge, currency string, zone *time.Location, more bool) string {
	return chargesIn(l, charges, currency, more, func(at time.Time) string { return l.Day(at.In(zone)) })
}

func chargesIn(l *locale.Locale, charges []Charge, currency string, more bool, day func(time.Time) string) (words string) {
	for len(charges) > 0 {
		head, n := charges[0], 1
		for n < len(charges) && charges[n].Total == head.Total && charges[n].Frequency == head.Frequency {
			n++
		}
		charges = charges[n:]
		var row string
		switch amount, every, date := l.Money(head.Total, currency), l.Every(head.Frequency), day(head.At); {
		case len(charges) == 0 && more:
			row = l.Say("{amount} {every} from {date}", amount, every, date)
		case n == 1:
			row = l.Say("{amount} on {date}", amount, date)
		default:
			row = l.Plural(int64(n), "{amount} {every} from {date} ({count} orders)", amount, every, date)
		}
		if words != "" {
			row = l.Say("{terms}, then {later}", words, row)
		}
		words = row
	}
	return words
}
