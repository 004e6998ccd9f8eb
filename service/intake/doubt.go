package intake

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"rondo/resources/place"
	"rondo/resources/problem"
)

// Values that show what a column is, whatever its header says.
var (
	stopWords = byFold(strings.Fields(`pending-cancel non-renewing failed paused on-hold suspended expired inactive past-due unpaid churned ended terminated
		gekündigt pausiert inaktiv annulé résilié inactif cancelado cancelada pausado inactivo annullato disdetto opgezegd gepauzeerd`))
	byHandWords  = byFold(strings.Fields("manual manually offline invoice send-invoice cash cheque bank-transfer wire"))
	cancelled    = regexp.MustCompile(`(?i)(^|[ ,;_-])(cancell?ed|pending.cancellation)($|[ ,;.])`)
	doNotCharge  = regexp.MustCompile(`(?i)\b(do ?n.?t|do not|never|stop) (bill|charg|renew)`)
	spanOfRhythm = regexp.MustCompile(`^(daily|weekly|monthly|yearly|bi-?(weekly|monthly)|\w+-month|\d+ (day|week|month|year)s)$`)
)

// watch looks at a value of a column, beside Rondo's cells of its row. A column that no one has named becomes a doubt if it may bear on a charge.
func (f *File) watch(h *Header, value string, ours []string) {
	if value == "" || value == "[]" || value == "{}" {
		return
	}
	if h.Sample == "" {
		h.Sample = strings.Clone(problem.Clip(value))
	}
	if h.isSettled() {
		return
	}
	t, why := h.topic, ""
	if t.decides == "" || isRegion(h.Name, value) {
		t, why = f.topicOfValue(h, value, ours)
	}
	name := inFlag(h.Name)
	switch {
	case t.decides == "":
	case strings.TrimSpace(h.Name) == "":
		h.Doubt = fmt.Sprintf("%smay decide %s; give it a header, or remove it", why, t.decides)
	case t.like == "":
		h.Doubt = fmt.Sprintf(`%smay decide %s, and Rondo has no such column; work it into the others, and leave it out with --map "%s="`, why, t.decides, name)
	case !fits(t.like, value):
		h.Doubt = fmt.Sprintf(`%smay decide %s; if it is one of Rondo's columns, say so with --map "%s=COLUMN", or leave it out with --map "%[3]s="`, why, t.decides, name)
	default:
		h.Doubt = fmt.Sprintf(`%smay be %s, which decides %s; say so with --map "%s=%[2]s", or leave it out with --map "%[4]s="`, why, t.like, t.decides, name)
	}
}

// topicOfValue returns what a value shows that its column may decide, if anything.
func (f *File) topicOfValue(h *Header, value string, ours []string) (t topic, why string) {
	const longestTelling = 40
	switch {
	case strings.Contains(value, " ") && doNotCharge.MatchString(value):
		t = topic{decides: whether}
	case len(value) > longestTelling:
	case cancelled.MatchString(value), !h.topic.aside && stopWords[fold(value)] != "":
		t = topic{decides: whether, like: "status"}
	case h.topic.aside:
	case f.isToCome(value):
		return topic{decides: whether, like: "cancel_at"}, fmt.Sprintf("has a date that is still to come, %q, so it ", value)
	case h.topic.harmless:
	case slices.Contains(usualCodes, strings.ToUpper(value)):
		t = topic{decides: howMuch, like: "currency_code"}
	case byHandWords[fold(value)] != "" && ours[places["payment_source_token"]] != "" && !hasWord(h.Name, []string{"source", "channel", "name"}):
		t = topic{decides: how, like: "payment_method"}
	case isOtherFrequency(value, ours):
		t = topic{decides: howOften, like: "frequency"}
	}
	if t.decides == "" {
		return t, ""
	}
	return t, fmt.Sprintf("has the value %q, so it ", problem.Clip(value))
}

// isRegion reports whether a column that is called a state is that of an address.
func isRegion(header, value string) bool {
	if !hasWord(header, []string{"state"}) {
		return false
	}
	return hasWord(header, []string{"province", "region", "county"}) || slices.ContainsFunc(strings.Fields("US CA AU DE BR MX IN"), func(country string) bool {
		_, known := place.State(country, value)
		return known
	})
}

// isOtherFrequency reports whether a value is a frequency, and not its row's.
func isOtherFrequency(value string, ours []string) bool {
	said, frequency := frequencyIn(value), frequencyIn(ours[places["frequency"]])
	if frequency == "" || !spanOfRhythm.MatchString(said) {
		return false
	}
	if count := number(strings.TrimPrefix(ours[places["interval_count"]], exact)); count > 1 {
		frequency = spanOf(int64(count), units[frequency])
	}
	return said != frequency && namedSpans[said] != frequency && namedSpans[frequency] != said
}

// fits reports whether a value could be in one of Rondo's columns.
func fits(column, value string) bool {
	switch {
	case isDate[places[column]]:
		return isUnixTime(value) || len(readings(value)) > 0
	case isNumber[places[column]]:
		return strings.ContainsAny(value, "0123456789")
	}
	return true
}

// isToCome reports whether a value is a date after now.
func (f *File) isToCome(value string) bool {
	const far = 30
	now := f.options.Now
	return !now.IsZero() && slices.ContainsFunc(readings(value), func(date time.Time) bool { return date.After(now) && date.Before(now.AddDate(far, 0, 0)) })
}

// readings returns the dates that a value is, in either order. A number alone is none.
func readings(value string) (dates []time.Time) {
	if !strings.ContainsAny(value, "-/. ") || !strings.ContainsAny(value, "0123456789") {
		return nil
	}
	for _, order := range []string{"dmy", "mdy"} {
		if date, err := (&dateOrder{order: order}).parse(value, time.UTC); err == nil {
			dates = append(dates, date)
		}
	}
	return dates
}
