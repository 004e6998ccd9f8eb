package intake

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"rondo/resources/problem"
	"rondo/resources/schedule"
)

var (
	clockPattern    = regexp.MustCompile(`(?:t|,? (?:at )?)(\d{1,2})(?::(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?([ap]m)?| ?([ap]m)) ?(z|utc|gmt)? ?(?:([+-]\d\d):?(\d\d)?)?$`)
	wordPattern     = regexp.MustCompile(`\p{L}+|\d+`)
	shortWithDashes = regexp.MustCompile(`^\d\d-\d\d-\d\d$`)
	errNotADate     = errors.New("is not a date; write it as 2027-11-22, with a time such as 09:30 if it has one")
)

// maxValue is more bytes than any date or number has.
const maxValue = 200

// dateOrder is how a file writes dates such as 03/04/2027.
type dateOrder struct {
	order string
	// shownBy has, for each order and for "", a cell that can only be that, or can be either.
	shownBy map[string]string
}

// written is a date split into its parts.
type written struct {
	numbers []string
	// month is 0 unless it is written as a name.
	month int
	clock []string
}

func split(text string) (w written, ok bool) {
	if len(text) > maxValue {
		return w, false
	}
	if isPlainDate(text) {
		return splitPlain(text), true
	}
	text = halves.Replace(strings.Join(strings.Fields(strings.ToLower(text)), " "))
	if w.clock = clockPattern.FindStringSubmatch(text); w.clock != nil {
		text = strings.TrimSuffix(text, w.clock[0])
	}
	for _, word := range wordPattern.FindAllString(text, -1) {
		switch month := nameOf(word, 12, func(i int) string { return time.Month(i).String() }); {
		case word[0] <= '9':
			w.numbers = append(w.numbers, word)
		case month > 0 && w.month == 0:
			w.month = month
		case nameOf(word, 7, func(i int) string { return time.Weekday(i - 1).String() }) == 0 && !slices.Contains([]string{"st", "nd", "rd", "th", "of"}, word):
			return w, false
		}
	}
	if shortWithDashes.MatchString(text) {
		return w, false // The year could be at either end.
	}
	if len(w.numbers) == 1 && len(w.numbers[0]) == 8 && w.month == 0 {
		digits := w.numbers[0]
		w.numbers = []string{digits[:4], digits[4:6], digits[6:]}
	}
	return w, len(w.numbers)+min(w.month, 1) == 3
}

var halves = strings.NewReplacer("a.m.", "am", "p.m.", "pm")

// plainShape is how programs write a time. Nearly every date has it, and so needs no pattern.
const plainShape = "0000-00-00T00:00:00Z"

func isPlainDate(text string) bool {
	if n := len(text); n != len("0000-00-00") && n != len("0000-00-00T00:00") && n != len(plainShape)-1 && n != len(plainShape) {
		return false
	}
	for i := range len(text) {
		if c, want := text[i], plainShape[i]; c != want && (want != '0' || c < '0' || c > '9') && (want != 'T' || c != ' ') {
			return false
		}
	}
	return true
}

func splitPlain(text string) written {
	w := written{numbers: []string{text[:4], text[5:7], text[8:10]}}
	if len(text) > len("0000-00-00") {
		rest := (text + ":00")[17:]
		w.clock = []string{text, text[11:13], text[14:16], rest[:2], "", "", "", text[min(len(text), len(plainShape)-1):], "", ""}
	}
	return w
}

// nameOf returns which of n names a word of three letters or more starts, from 1, or 0.
func nameOf(word string, n int, name func(int) string) int {
	for i := 1; i <= n && len(word) >= 3; i++ {
		if strings.HasPrefix(strings.ToLower(name(i)), word) {
			return i
		}
	}
	return 0
}

func number(digits string) int {
	n, _ := strconv.Atoi(digits) // Too many digits read as a number that no date has.
	return n
}

func (w written) needsOrder() bool { return w.month == 0 && len(w.numbers[0]) <= 2 }

func isUnixTime(text string) bool { return len(text) == 10 && strings.Trim(text, "0123456789") == "" }

func (d *dateOrder) study(text string, row int) {
	if isUnixTime(text) {
		return
	}
	w, ok := split(text)
	if !ok || !w.needsOrder() {
		return
	}
	var order string
	switch first, second := number(w.numbers[0]), number(w.numbers[1]); {
	case first == second || min(first, second) > 12 || max(first, second) > 31:
		return
	case first > 12:
		order = "dmy"
	case second > 12:
		order = "mdy"
	}
	if d.shownBy == nil {
		d.shownBy = map[string]string{}
	}
	d.shownBy[order] = cmp.Or(d.shownBy[order], fmt.Sprintf("%q in row %d", problem.Clip(text), row))
}

func (d *dateOrder) settle(given string) error {
	dayFirst, monthFirst, either := d.shownBy["dmy"], d.shownBy["mdy"], d.shownBy[""]
	switch {
	case given != "":
		d.order = given
	case dayFirst != "" && monthFirst != "":
		return fmt.Errorf("the file mixes date orders: %s has the day first, and %s the month; mend one, or choose with --date-order dmy or mdy", dayFirst, monthFirst)
	case monthFirst != "":
		d.order = "mdy"
	case dayFirst == "" && either != "":
		return fmt.Errorf("the date %s could have the day or the month first; say which with --date-order dmy or --date-order mdy", either)
	}
	return nil
}

func (d *dateOrder) parse(text string, zone *time.Location) (time.Time, error) {
	if isUnixTime(text) {
		return time.Unix(int64(number(text)), 0).UTC(), nil
	}
	w, ok := split(text)
	if !ok {
		return time.Time{}, errNotADate
	}
	n := w.numbers
	year, month, day := n[len(n)-1], w.month, number(n[0])
	switch {
	case len(n[0]) > 2:
		year, month, day = n[0], cmp.Or(w.month, number(n[1])), number(n[len(n)-1])
	case w.needsOrder() && d.order == "mdy":
		month, day = number(n[0]), number(n[1])
	case w.needsOrder():
		month = number(n[1])
	}
	if len(year) == 2 {
		year = "20" + year
	}
	date := time.Date(number(year), time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if w.needsOrder() && month > 12 && day <= 12 {
		return time.Time{}, fmt.Errorf("does not fit the file's date order, %s; write it as 2027-11-22", cmp.Or(d.order, "dmy"))
	} else if date.Year() < 1900 || date.Year() > 9999 || int(date.Month()) != month || date.Day() != day {
		return time.Time{}, errNotADate
	}
	if date.Year() == 9999 {
		zone = time.UTC // It stands for never, and must not pass the last time that can be written.
	}
	return withClock(date, w.clock, zone)
}

func withClock(date time.Time, clock []string, zone *time.Location) (time.Time, error) {
	if clock == nil {
		return schedule.Instant(date, zone), nil
	}
	hour, minute, second, half := number(clock[1]), number(clock[2]), number(clock[3]), clock[5]+clock[6]
	if hour > 23 || minute > 59 || second > 59 || half != "" && hour > 12 || number(clock[8]) > 14 || number(clock[8]) < -14 {
		return time.Time{}, errNotADate
	}
	if half != "" {
		hour = hour%12 + 12*strings.Count(half, "p")
	}
	if clock[7]+clock[8] != "" {
		zone = time.FixedZone("", 3600*number(clock[8])+60*number(clock[8][:min(len(clock[8]), 1)]+clock[9]))
	}
	milliseconds := 1000*(3600*hour+60*minute+second) + number((clock[4] + "000")[:3])
	return schedule.Instant(date.Add(time.Duration(milliseconds)*time.Millisecond), zone), nil
}

// serialDate writes out a spreadsheet's count of days, or returns "" if that is no date from 1954 to 2173.
func serialDate(serial string, from1904 bool) string {
	if len(serial) > maxValue {
		return ""
	}
	days, err := decimal.NewFromString(serial)
	if err != nil || strings.ContainsAny(serial, "eE") || days.IntPart() < 20_000 || days.IntPart() >= 100_000 {
		return ""
	}
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return epoch.Add(time.Duration(days.Mul(decimal.NewFromInt(86400)).Round(0).IntPart()) * time.Second).Format(time.DateTime)
}
