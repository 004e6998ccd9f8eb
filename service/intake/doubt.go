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
	stopWords = byFold(strings.Fields(`cancelled canceled wc-cancelled pending-cancel non-renewing paused on-hold suspended expired inactive past-due unpaid churned ended terminated
		gekündigt pausiert inaktiv annulé résilié inactif cancelado cancelada pausado inactivo annullato disdetto opgezegd gepauzeerd`))
	byHandWords  = byFold(strings.Fields("manual manually offline invoice send-invoice cash cheque bank-transfer wire"))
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
	if h.isSettled() || h.topic.aside {
		return
	}
	t, why := h.topic, ""
	if t.decides == "" || isRegion(h.Name, value) {
		t, why = f.topicOfValue(value, t.harmless, ours)
	}
	name := problem.Clip(h.Name)
	switch {
	case t.decides == "":
	case strings.TrimSpace(name) == "":
		h.Doubt = fmt.Sprintf("%smay decide %s; give it a header, or remove it", why, t.decides)
	case t.like == "":
		h.Doubt = fmt.Sprintf(`%smay decide %s, and Rondo has no such column; work it into the others, and leave it out with --map "%s="`, why, t.decides, name)
	case !fits(t.like, value):
		h.Doubt = fmt.Sprintf(`%smay decide %s; if it is one of Rondo's columns, say so with --map "%s=COLUMN", or leave it out with --map "%[3]s="`, why, t.decides, name)
	default:
		h.Doubt = fmt.Sprintf(`%smay be %s, which decides %s; say so with --map "%s=%[2]s", or leave it out with --map "%[4]s="`, why, t.like, t.decides, name)
	}
}

// topicOfValue returns what a value shows that its column may decide, if anything. Under a harmless header only a stop counts.
func (f *File) topicOfValue(value string, harmless bool, ours []string) (t topic, why string) {
	const longestTelling = 40
	switch {
	case strings.Contains(value, " ") && doNotCharge.MatchString(value):
		t = topic{decides: whether}
	case len(value) > longestTelling:
	case stopWords[fold(value)] != "":
		t = topic{decides: whether, like: "status"}
	case harmless:
	case slices.Contains(usualCodes, strings.ToUpper(value)):
		t = topic{decides: howMuch, like: "currency_code"}
	case byHandWords[fold(value)] != "" && ours[places["payment_source_token"]] != "":
		t = topic{decides: how, like: "payment_method"}
	case isOtherFrequency(value, ours):
		t = topic{decides: howOften, like: "frequency"}
	case f.isToCome(value):
		return topic{decides: whether, like: "cancel_at"}, fmt.Sprintf("has a date that is still to come, %q, so it ", value)
	}
	if t.decides == "" {
		return t, ""
	}
	return t, fmt.Sprintf("has the value %q, so it ", problem.Clip(value))
}

// isRegion reports whether a column that is called a state is that of an address.
func isRegion(header, value string) bool {
	return strings.HasSuffix(fold(header), "state") && slices.ContainsFunc([]string{"US", "CA", "AU"}, func(country string) bool {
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
