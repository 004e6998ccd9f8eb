package holding

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

const secondsADay = 24 * 60 * 60

var dayZero = time.Date(2027, time.June, 1, 0, 0, 0, 0, time.UTC)

// day counts days from the start of every story. A regular period has 30.
func day(n int) time.Time { return dayZero.AddDate(0, 0, n) }

// seats returns units at 900 a period, which the order of the same id paid for.
func seats(id string, quantity, paid int64, from, to int) Holding {
	return Holding{
		ID: id, Goods: Goods{ItemID: "item", PlanID: "basic", Unit: 900}, Span: Span{day(from), day(to)},
		Quantity: quantity, Period: 30 * secondsADay, Installment: 1, Funds: []Fund{{OrderID: id, Amount: paid}},
	}
}

func month(id string, from, to int) Holding { return seats(id, 1, 900, from, to) }

func member(group, id string, from, to int) Holding {
	h := month(id, from, to)
	h.Group = group
	return h
}

func (h Holding) but(edit func(*Holding)) Holding {
	edit(&h)
	return h
}

// spans writes holdings as "june:0-30", in days.
func spans(l List) string {
	var all []string
	for _, h := range l {
		all = append(all, fmt.Sprintf("%s:%g-%g", h.ID, h.From.Sub(dayZero).Hours()/24, h.To.Sub(dayZero).Hours()/24))
	}
	return strings.Join(all, " ")
}

func wantEqual[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	diff := cmp.Diff(want, got)
	if diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func TestOnlyWhatIsPaidForCounts(t *testing.T) {
	funded := func(funds ...Fund) List { return List{month("june", 0, 30).but(func(h *Holding) { h.Funds = funds })} }
	for _, c := range []struct {
		story    string
		held     List
		reversed string
		want     string
	}{
		{"every order stands", List{month("june", 0, 30), month("july", 30, 60)}, "", "june:0-30 july:30-60"},
		{"a reversed order buys nothing", List{month("june", 0, 30), month("july", 30, 60)}, "june", "july:30-60"},
		{"a free order buys its time", funded(Fund{OrderID: "a"}), "", "june:0-30"},
		{"unless it is cancelled", funded(Fund{OrderID: "a"}), "a", ""},
		{"a third of the money is a third of the time", funded(Fund{OrderID: "a", Amount: 600}, Fund{OrderID: "b", Amount: 300}), "b", "june:0-20"},
		{"a free order keeps none of what another paid for", funded(Fund{OrderID: "a"}, Fund{OrderID: "b", Amount: 300}), "b", ""},
		{"what was paid before the ledger stands", funded(Fund{Amount: 450}, Fund{OrderID: "b", Amount: 450}), "b", "june:0-15"},
		{"units that were all given back are gone", List{seats("june", 0, 0, 0, 30)}, "", ""},
	} {
		t.Run(c.story, func(t *testing.T) {
			funds := slices.Clone(c.held[0].Funds)
			wantEqual(t, "what is left", spans(c.held.Standing(without(c.reversed))), c.want)
			wantEqual(t, "the funds that it was given", c.held[0].Funds, funds)
		})
	}
}

func TestANewVersionTakesTheOldOnesPlace(t *testing.T) {
	held := List{month("june", 0, 30), month("july", 30, 60)}
	wantEqual(t, "the new list", spans(held.With(month("august", 60, 90), month("june", 0, 10))), "june:0-10 july:30-60 august:60-90")
	wantEqual(t, "the old list", spans(held), "june:0-30 july:30-60")
}

func TestPaidThroughIsTheLatestEnd(t *testing.T) {
	wantEqual(t, "of a year and a month", List{month("year", 0, 365), month("july", 30, 60)}.PaidThrough(), day(365))
	wantEqual(t, "of nothing", List{}.PaidThrough(), time.Time{})
}

func TestASpanOfCenturiesKeepsItsLength(t *testing.T) {
	wantEqual(t, "the span", Span{day(0), day(200_000)}.StartingAt(day(5)), Span{day(5), day(200_005)})
}

func TestHowLongAMembershipLasts(t *testing.T) {
	june, july, september := member("club", "june", 0, 30), member("club", "july", 30, 60), member("club", "september", 90, 120)
	for _, c := range []struct {
		story string
		held  List
		on    int
		want  Tenure
		lasts bool
	}{
		{"periods that touch are one, in any order", List{july, june}, 10, Tenure{Until: day(60), By: "july"}, true},
		{"a short one within a long one adds nothing", List{member("club", "year", 0, 365), july}, 40, Tenure{Until: day(365), By: "year"}, true},
		{"it ends at a break", List{june, september}, 10, Tenure{Until: day(30), By: "june", Again: day(90)}, true},
		{"it has lapsed in the break", List{june, september}, 30, Tenure{Until: day(30), By: "june", Again: day(90)}, false},
		{"it begins again after the break", List{june, september}, 90, Tenure{Until: day(120), By: "september"}, true},
		{"time that has not begun gives none yet", List{september}, 10, Tenure{Again: day(90)}, false},
		{"another group does not prolong it", List{june, member("guild", "july", 30, 60)}, 10, Tenure{Until: day(30), By: "june"}, true},
		{"a perpetual one has no end", List{june, july.but(func(h *Holding) { h.Perpetual = true })}, 9000, Tenure{Forever: true, By: "july"}, true},
		{"plain goods give none", List{month("june", 0, 30)}, 10, Tenure{}, false},
	} {
		t.Run(c.story, func(t *testing.T) {
			tenure := c.held.Tenure("club", day(c.on))
			wantEqual(t, "the tenure", tenure, c.want)
			wantEqual(t, "is a member", tenure.Lasts(day(c.on)), c.lasts)
		})
	}
}

func TestEachGroupIsNamedOnce(t *testing.T) {
	held := List{member("club", "a", 0, 30), month("b", 0, 30), member("guild", "c", 0, 30), member("club", "d", 30, 60)}
	wantEqual(t, "the groups", held.Groups(), []string{"club", "guild"})
}

func TestAPauseMovesThePaidTimeThatItInterrupted(t *testing.T) {
	pause := Span{day(10), day(17)}
	for _, c := range []struct {
		story string
		held  List
		days  int64
		want  string
	}{
		{"the present period and those paid ahead", List{month("june", 0, 30), month("july", 30, 60)}, 7, "june:7-37 july:37-67"},
		{"not one that had ended", List{month("may", -20, 10)}, 7, ""},
		{"not a membership, which went on", List{member("club", "june", 0, 30)}, 7, ""},
		{"nor the bare period that an import puts beside it", List{member("club", "june", 0, 30), {ID: "period", Span: month("june", 0, 30).Span}}, 7, ""},
		{"one that had begun goes on when the pause ends", List{month("june", 9, 39)}, 10, "june:17-49"},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "what moved", spans(c.held.AfterPause(pause, c.days*secondsADay)), c.want)
		})
	}
}

func TestTimePaidAheadMovesUpIntoAGap(t *testing.T) {
	for _, c := range []struct {
		story string
		held  List
		want  string
	}{
		{"no gap", List{month("june", 0, 30), month("july", 30, 60)}, ""},
		{"a later month is gone", List{month("june", 0, 30), month("august", 60, 90), month("september", 90, 120)}, "august:30-60 september:60-90"},
		{"the present month is gone, so the next starts now", List{month("may", -30, 0), month("july", 30, 60)}, "july:10-40"},
		{"a gap in the past stays", List{month("april", -60, -30), month("june", 0, 30)}, ""},
		{"nothing is paid", nil, ""},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "what moved", spans(c.held.CloseGap(day(10).Add(40*time.Second))), c.want)
		})
	}
}

// without has one order undone, and no other.
func without(orderID string) func(string) Portion {
	return func(id string) Portion { return map[bool]Portion{true: All, false: None}[id == orderID] }
}
