package graphql

import (
	"context"
	"fmt"
	"regexp"
	"runtime/debug"
	"time"

	engineerrors "github.com/graph-gophers/graphql-go/errors"
	"github.com/graph-gophers/graphql-go/trace/noop"

	"rondo/resources/problem"
	"rondo/service/memory"
)

// The limits of a request, which docs/graphql.md states. The usual introspection query is 15 deep, and has about 230 selections.
const (
	maxLength     = 16 << 10
	maxDepth      = 15
	maxSelections = 500
	maxCost       = 100_000
	maxBytes      = 16 << 20
	maxTime       = time.Minute
	maxErrors     = 100
)

// What work costs, beside 1 for each value in the answer.
const (
	readCost     = 50
	previewCost  = 200
	mutationCost = 4000
)

const (
	// valueBytes is a guess at a short value with its punctuation. Longer ones are counted.
	valueBytes = 40
	// copies is how often an answer is in memory while it is put together.
	copies   = 3
	holdStep = 32 << 10
)

// spent is what a call has used so far.
type spent struct {
	cost, bytes int
	// held is how many of the bytes the request's claim on memory knows of.
	held int
	// longestName stands for the key of each value, as the library does not tell an alias.
	longestName int
}

var namePattern = regexp.MustCompile(`\w+`)

func longestName(query string) (longest int) {
	for _, name := range namePattern.FindAllString(query, -1) {
		longest = max(longest, len(name))
	}
	return longest
}

// spend counts some work before it is done, and stops the call once that passes a limit.
func (c *call) spend(ctx context.Context, cost int) error {
	c.cost += cost
	switch {
	case c.cost > maxCost:
		c.stop(problem.New(problem.TooLarge, "the request costs more than the limit of %d; ask for smaller pages, or for fewer fields", maxCost))
	case c.bytes > maxBytes:
		c.stop(problem.New(problem.TooLarge, "the answer is larger than the limit of %d MiB; ask for smaller pages, or for fewer fields", maxBytes>>20))
	case c.bytes-c.held > holdStep:
		if err := memory.Of(ctx).Hold(ctx, copies*(c.bytes-c.held)); err != nil {
			c.stop(err)
		}
		c.held = c.bytes
	}
	return ctx.Err()
}

// meter is told by the library of each value that it resolves.
type meter struct{ noop.Tracer }

// TraceField counts a value. In a check it keeps the library from resolving it.
func (meter) TraceField(ctx context.Context, _, _, _ string, _ bool, _ map[string]any) (context.Context, func(*engineerrors.QueryError)) {
	c := callOf(ctx)
	if c.checking {
		ended, end := context.WithCancel(ctx)
		end()
		return ended, func(*engineerrors.QueryError) {}
	}
	c.bytes += c.longestName + valueBytes
	_ = c.spend(ctx, 1) // The library looks at the context itself.
	return ctx, func(failure *engineerrors.QueryError) {
		if failure != nil && failure.ResolverError != nil && endsCall(failure.ResolverError) {
			c.stop(failure.ResolverError)
		}
	}
}

// endsCall is true of a fault, which only the log may show, and of a want of memory, which every further read would meet too.
func endsCall(err error) bool {
	refusals := problem.Of(err)
	return refusals == nil || refusals[0].Code == problem.TooLarge || memory.IsBusy(err)
}

// LogPanic stops the call with the panic as its fault.
func (meter) LogPanic(ctx context.Context, cause any) {
	callOf(ctx).stop(fmt.Errorf("panic: %v\n%s", cause, debug.Stack()))
}
