package web

import (
	"fmt"
	"strings"

	"rondo/resources/analytics"
	"rondo/resources/money"
	"rondo/resources/pricing"
)

// A plot is drawn in a box of this height, and of this width for each month. The page stretches it to fit.
const (
	plotHeight = 1000
	slotWidth  = 100
)

// plot is a chart of some months: stacked bars, or a line.
type plot struct {
	Label string
	Width int
	// Ticks are the scale from the top down, and Rules their heights. Zero is the height of nothing.
	Ticks []string
	Rules []int64
	Zero  int64
	Slots []slot
	// Line and Area are points, in a plot of a line.
	Line, Area string
	Legend     []series
	// Blank is true if every value is zero.
	Blank bool

	bottom, top int64
}

// slot is a month of a plot. A phone leaves out the name of a Minor one.
type slot struct {
	X, Middle       int
	Name, Year, Tip string
	Minor           bool
	Bars            []plotBar
	// Point is the height of the line.
	Point int64
}

type plotBar struct {
	X, Width  int
	Y, Height int64
	Colour    string
}

// series has a value for each month. Negative ones go down.
type series struct {
	Name, Colour string
	values       []int64
}

func monthValues(period analytics.Period, value func(analytics.Month) int64) []int64 {
	values := make([]int64, len(period))
	for i, m := range period {
		values[i] = value(m)
	}
	return values
}

// measure writes values, exactly and as a mark of the scale. Marks are at least one unit apart.
type measure struct {
	exact, mark func(int64) string
	unit        int64
}

var inPercent = measure{exact: tenthsText, mark: func(tenths int64) string { return fmt.Sprint(tenths/10, "%") }, unit: 10}

func inMoney(code string) measure {
	m := measure{unit: 1, exact: func(amount int64) string { return strings.TrimPrefix(signedMoney(amount, code), "+") }}
	for range money.Digits(code) {
		m.unit *= 10
	}
	m.mark = func(amount int64) string {
		return strings.Replace(m.exact(amount), "."+strings.Repeat("0", max(int(money.Digits(code)), 1)), "", 1)
	}
	return m
}

// roundStep returns the least of 1, 2, 5, 10, 20 and so on units that covers a range in four steps.
func roundStep(span, unit int64) int64 {
	for ; ; unit *= 10 {
		for _, step := range []int64{unit, 2 * unit, 5 * unit} {
			if step >= (span+3)/4 {
				return step
			}
		}
	}
}

// newPlot makes the scale and the months, with room for the series on top of each other.
func newPlot(label string, period analytics.Period, by measure, all []series) plot {
	p := plot{Label: label, Width: slotWidth * len(period)}
	every, yearShown := (len(period)+5)/6, 0
	for i, m := range period {
		s := slot{X: i * slotWidth, Middle: i*slotWidth + slotWidth/2, Name: m.Begins.Format("Jan"), Tip: monthName(m), Minor: (len(period)-1-i)%every != 0}
		if !s.Minor && m.Begins.Year() != yearShown {
			s.Year, yearShown = m.Begins.Format("2006"), m.Begins.Year()
		}
		var up, down int64
		for _, each := range all {
			up, down = up+max(each.values[i], 0), down+min(each.values[i], 0)
			s.Tip += "\n" + each.Name + ": " + by.exact(each.values[i])
		}
		p.top, p.bottom = max(p.top, up), min(p.bottom, down)
		p.Slots = append(p.Slots, s)
	}
	p.Blank = p.top == p.bottom
	step := roundStep(p.top-p.bottom, by.unit)
	p.top = max((p.top+step-1)/step, 1) * step
	p.bottom = (p.bottom - step + 1) / step * step
	for mark := p.top; mark >= p.bottom; mark -= step {
		p.Ticks, p.Rules = append(p.Ticks, by.mark(mark)), append(p.Rules, p.y(mark))
	}
	p.Zero = p.y(0)
	return p
}

func (p plot) y(value int64) int64 { return pricing.Share(plotHeight, p.top-value, p.top-p.bottom) }

func barPlot(label string, period analytics.Period, by measure, all ...series) plot {
	p := newPlot(label, period, by, all)
	p.Legend = all
	width := min(60, 10*len(period)) // A lone month is no wall.
	for i := range p.Slots {
		s := &p.Slots[i]
		var up, down int64
		for _, each := range all {
			value := each.values[i]
			from, to := up+value, up
			if value < 0 {
				from, to = down, down+value
			}
			up, down = max(up, from), min(down, to)
			if value != 0 {
				s.Bars = append(s.Bars, plotBar{X: s.Middle - width/2, Width: width, Y: p.y(from), Height: p.y(to) - p.y(from), Colour: each.Colour})
			}
		}
	}
	return p
}

// linePlot draws a lone month as a bar, as one point makes no line.
func linePlot(label string, period analytics.Period, by measure, line series) plot {
	if len(period) == 1 {
		p := barPlot(label, period, by, line)
		p.Legend = nil
		return p
	}
	p := newPlot(label, period, by, []series{line})
	var points []string
	for i := range p.Slots {
		s := &p.Slots[i]
		s.Point = p.y(line.values[i])
		points = append(points, fmt.Sprint(s.Middle, ",", s.Point))
	}
	p.Line = strings.Join(points, " ")
	p.Area = fmt.Sprintf("%d,%d %s %d,%d", p.Slots[0].Middle, p.Zero, p.Line, p.Slots[len(p.Slots)-1].Middle, p.Zero)
	return p
}
