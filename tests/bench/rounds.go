package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// figures are what one round has measured, by name.
type figures map[string]float64

// medians are those of this build's rounds, and of the other's if there is one.
type medians struct{ own, other figures }

// inRounds measures each build in turn, several times, so that the machine's changing speed falls on both.
func (b *bench) inRounds(ctx context.Context, what string, measure func(ctx context.Context, binary string) (figures, error)) (medians, error) {
	fmt.Printf("\n%s\n", what)
	builds := slices.DeleteFunc([]string{b.binary, b.against}, func(binary string) bool { return binary == "" })
	var rounds [2][]figures
	for round := range b.rounds {
		for turn := range builds {
			build := (round + turn) % len(builds)
			f, err := measure(ctx, builds[build])
			if err != nil {
				return medians{}, fmt.Errorf("%s: %w", builds[build], err)
			}
			rounds[build] = append(rounds[build], f)
			fmt.Printf("  round %d, %s: %.0f a second\n", round+1, [2]string{"this build", "the other"}[build], f[rate])
		}
	}
	return medians{medianOf(rounds[0]), medianOf(rounds[1])}, nil
}

func medianOf(rounds []figures) figures {
	if len(rounds) == 0 {
		return nil
	}
	median := figures{}
	for name := range rounds[0] {
		var values []float64
		for _, f := range rounds {
			values = append(values, f[name])
		}
		slices.Sort(values)
		median[name] = (values[(len(values)-1)/2] + values[len(values)/2]) / 2
	}
	return median
}

// target bounds a figure, or with ofRatio its ratio to the other build's. The zero value is no target.
type target struct {
	atLeast, atMost float64
	ofRatio         bool
}

// show prints a figure, the other build's with the ratio, and whether the target is met.
func (m medians) show(name string, t target) {
	judged := m.own[name]
	parts := []string{fmt.Sprintf("%.0f", judged)}
	if m.other != nil {
		ratio := judged / m.other[name]
		parts = append(parts, fmt.Sprintf("against %.0f: %.2f times", m.other[name], ratio))
		if t.ofRatio {
			judged = ratio
		}
	}
	unit := map[bool]string{true: " times"}[t.ofRatio]
	switch {
	case t.ofRatio && m.other == nil:
	case t.atLeast > 0:
		parts = append(parts, fmt.Sprintf("(at least %g%s) %s", t.atLeast, unit, judge(judged >= t.atLeast)))
	case t.atMost > 0:
		parts = append(parts, fmt.Sprintf("(at most %g%s) %s", t.atMost, unit, judge(judged <= t.atMost)))
	}
	report(name, "%s", strings.Join(parts, " "))
}

// byStore picks the target of the store that is measured.
func (b *bench) byStore(embedded, mongo target) target {
	if b.mongoURL == "" {
		return embedded
	}
	return mongo
}
