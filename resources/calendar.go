package resources

import (
	"slices"
	"strings"
	"time"

	"rondo/resources/problem"
	"rondo/resources/schedule"
)

// Calendar is when a model's subscriptions may run. A null list rules nothing out.
type Calendar struct {
	TimeZone      string   `attr:"time_zone" write:"admin" default:"UTC"`
	RunWeekdays   []string `attr:"run_weekdays" write:"admin" rule:"max=1000"`
	RunMonthDays  []int64  `attr:"run_month_days" write:"admin" rule:"max=1000"`
	RunMonths     []int64  `attr:"run_months" write:"admin" rule:"max=1000"`
	BlackoutDates []string `attr:"blackout_dates" write:"admin" rule:"max=20000"`
	// ShiftAnchor is true unless AnchorShift is never. Writing either sets the other.
	ShiftAnchor bool        `attr:"shift_anchor_on_blackout" write:"admin"`
	AnchorShift AnchorShift `attr:"shift_anchor" write:"admin" default:"never" rule:"oneof=never|blackout|any_closed_day"`
}

// AnchorShift says which closed days move the later runs along with the one that falls on them.
type AnchorShift string

// The values of shift_anchor.
const (
	NeverShift          AnchorShift = "never"
	ShiftOnBlackout     AnchorShift = "blackout"
	ShiftOnAnyClosedDay AnchorShift = "any_closed_day"
)

// FollowShiftFlag sets shift_anchor from shift_anchor_on_blackout.
func (c *Calendar) FollowShiftFlag() {
	switch {
	case !c.ShiftAnchor:
		c.AnchorShift = NeverShift
	case c.AnchorShift != ShiftOnAnyClosedDay:
		c.AnchorShift = ShiftOnBlackout
	}
}

// In returns the open days, as they fall in a zone.
func (c *Calendar) In(zoneName string) (schedule.Calendar, error) {
	zone, err := schedule.Zone(zoneName)
	if err != nil {
		return schedule.Calendar{}, problem.Invalid("time_zone", "%v", err)
	}
	return schedule.Calendar{Zone: zone, Weekdays: c.RunWeekdays, MonthDays: c.RunMonthDays, Months: c.RunMonths, Blackouts: c.BlackoutDates}, nil
}

func (c *Calendar) check() problem.List {
	days, err := c.In(c.TimeZone)
	problems := problem.Of(err)
	problems.Add(checkWords("run_weekdays", c.RunWeekdays, schedule.Weekdays),
		checkNumbers("run_month_days", c.RunMonthDays, 31), checkNumbers("run_months", c.RunMonths, 12))
	for _, date := range c.BlackoutDates {
		if _, err := time.Parse(time.DateOnly, date); err != nil {
			problems.Add(problem.Invalid("blackout_dates", "%q is not a date such as 2027-12-25", problem.Clip(date)))
		}
	}
	if len(problems) > 0 || days.EverOpen() {
		return problems
	}
	field := "run_month_days"
	if c.RunWeekdays != nil && len(c.RunWeekdays) == 0 {
		field = "run_weekdays"
	} else if c.RunMonths != nil && len(c.RunMonths) == 0 {
		field = "run_months"
	}
	return problem.List{problem.Invalid(field, "leaves the calendar with no open day; send null to allow them all")}
}

func checkWords(field string, given, valid []string) *problem.Problem {
	for _, word := range given {
		if !slices.Contains(valid, word) {
			return problem.Invalid(field, "takes %s, not %q", strings.Join(valid, ", "), problem.Clip(word))
		}
	}
	return nil
}

func checkNumbers(field string, given []int64, most int64) *problem.Problem {
	for _, n := range given {
		if n < 1 || n > most {
			return problem.Invalid(field, "takes numbers from 1 to %d, not %d", most, n)
		}
	}
	return nil
}
