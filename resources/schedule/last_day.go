package schedule

import (
	"slices"
	"strings"
	"time"

	"github.com/robfig/cron/v3"
)

const (
	// monthEnds has a bit for each day that can be the last of its month.
	monthEnds uint64 = 1<<28 | 1<<29 | 1<<30 | 1<<31
	// star is the bit that the parser sets for a field of *.
	star uint64 = 1 << 63
)

// widenLastDay puts the days 28 to 31 in place of an L, which the parser does not know. unnamed are those of them that the text does not name.
func widenLastDay(text string) (plain string, unnamed uint64) {
	fields := strings.Fields(text)
	days := strings.Split(fields[2], ",")
	others := slices.DeleteFunc(slices.Clone(days), func(day string) bool { return strings.EqualFold(day, "L") })
	if len(others) == len(days) {
		return text, 0
	}
	unnamed = monthEnds
	parsed, _ := cron.NewParser(cron.Dom).Parse(strings.Join(others, ",")) // Parsing the whole text tells of a bad day.
	if spec, ok := parsed.(*cron.SpecSchedule); ok {
		unnamed &^= spec.Dom
	}
	fields[2] = strings.Join(append(others, "28-31"), ",")
	return strings.Join(fields, " "), unnamed
}

// onlySeemsLast reports whether the parser has given a date just because its day ends some other month.
func (f Frequency) onlySeemsLast(date time.Time) bool {
	byWeekday := f.cron.Dow&star == 0 && f.cron.Dow&(1<<date.Weekday()) != 0
	return f.unnamed&(1<<date.Day()) != 0 && !byWeekday && date.AddDate(0, 0, 1).Day() != 1
}
