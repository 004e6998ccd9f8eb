// Package goapi lists a module's exported Go API as text, one promise to a line,
// in the manner of the api folder of Go itself. Text outlives a toolchain, which
// the compiler's export data does not.
//
// A type is known by its public name, so it may move to another package if it
// leaves an alias behind.
package goapi

import (
	"context"
	"slices"
	"strings"
)

// List returns the API of the module in a folder, sorted.
func List(ctx context.Context, dir string) ([]string, error) {
	m, err := load(ctx, dir)
	if err != nil {
		return nil, err
	}
	return describe(m, nil), nil
}

// Broken returns the lines of an earlier List that the module in a folder no longer keeps.
func Broken(ctx context.Context, dir string, promised []string) ([]string, error) {
	m, err := load(ctx, dir)
	if err != nil {
		return nil, err
	}
	kept := map[string]bool{}
	for _, line := range describe(m, promised) {
		kept[line] = true
		kept[weaker(line)] = true
	}
	return slices.DeleteFunc(slices.Clone(promised), func(line string) bool { return kept[line] }), nil
}

// weaker returns the lesser promise that a line keeps too. A type's own field
// serves for a promoted one, and the method of a value for that of a pointer.
func weaker(line string) string {
	subject, promise, _ := strings.Cut(line, " ")
	kind, rest, _ := strings.Cut(promise, " ")
	switch kind {
	case "field":
		return subject + " promoted-field " + rest
	case "method":
		return subject + " pointer-method " + rest
	default:
		return line
	}
}
