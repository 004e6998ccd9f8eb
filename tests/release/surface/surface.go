// Package surface lists what a binary offers to programs: its routes, parameters,
// attributes, relationships, topics, pages, commands and flags.
//
// A line is a subject and the facts that hold of it, such as
//
//	attribute skus.code: create=string never-null read=string required update=string
package surface

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"rondo/fixtures"
)

// Surface has the facts of each subject.
type Surface map[string][]string

// required is the one fact that breaks a program by appearing.
const required = "required"

// Read asks a binary, and a recorded shop that it serves without workers. It adds records to the shop.
func Read(ctx context.Context, binary string, admin *fixtures.Client) (Surface, error) {
	s := Surface{}
	if err := s.addCommand(ctx, binary); err != nil {
		return nil, err
	}
	for _, add := range []func(context.Context, *fixtures.Client) error{s.addDescribed, s.addPages, s.addPredicates, s.addTopics} {
		if err := add(ctx, admin); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s Surface) add(subject string, facts ...string) {
	s[subject] = append(s[subject], facts...)
}

// Lines returns the surface as sorted text.
func (s Surface) Lines() []string {
	var lines []string
	for subject, facts := range s {
		sorted := slices.Compact(slices.Sorted(slices.Values(facts)))
		lines = append(lines, strings.TrimSuffix(subject+": "+strings.Join(sorted, " "), ": "))
	}
	slices.Sort(lines)
	return lines
}

// Parse reads what Lines wrote.
func Parse(lines []string) Surface {
	s := Surface{}
	for _, line := range lines {
		subject, facts, _ := strings.Cut(line, ": ")
		s.add(subject, strings.Fields(facts)...)
	}
	return s
}

// Broken says what an earlier surface had and this one lacks, and what this one newly requires.
func (s Surface) Broken(promised Surface) []string {
	var broken []string
	for _, subject := range slices.Sorted(maps.Keys(promised)) {
		facts, present := s[subject]
		if !present {
			broken = append(broken, subject+" is gone")
			continue
		}
		for _, fact := range promised[subject] {
			if fact != required && !slices.Contains(facts, fact) {
				broken = append(broken, fmt.Sprintf("%s has lost %s", subject, fact))
			}
		}
	}
	for _, subject := range slices.Sorted(maps.Keys(s)) {
		if slices.Contains(s[subject], required) && !slices.Contains(promised[subject], required) && promised.couldOmit(subject) {
			broken = append(broken, subject+" is now required")
		}
	}
	return broken
}

// couldOmit reports whether there was a request that a field, as in "attribute skus.code", now belongs in.
func (s Surface) couldOmit(field string) bool {
	_, name, _ := strings.Cut(field, " ")
	owner := name[:max(strings.LastIndex(name, "."), 0)]
	_, creates := s["route POST /api/"+owner]
	_, posts := s["route POST "+owner]
	return creates || posts
}
