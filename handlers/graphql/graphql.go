// Package graphql answers GraphQL requests. Its resolvers hold no rule: each reads or saves through
// the use case that the JSON:API calls. The folder schema declares the types.
package graphql

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"io/fs"
	"slices"
	"strings"
	"sync"

	engine "github.com/graph-gophers/graphql-go"
	engineerrors "github.com/graph-gophers/graphql-go/errors"

	"rondo/resources/problem"
	"rondo/service"
	"rondo/service/access"
)

//go:embed schema
var schemaFiles embed.FS

// executor runs one resolver at a time, so that a call needs no lock and holds one connection to the store.
var executor = sync.OnceValue(func() *engine.Schema {
	var text strings.Builder
	names, _ := fs.Glob(schemaFiles, "schema/*.graphql") // The pattern is sound.
	for _, name := range names {
		content, _ := schemaFiles.ReadFile(name) // It is embedded.
		text.Write(content)
	}
	return engine.MustParseSchema(text.String(), &root{},
		engine.UseStringDescriptions(), engine.UseFieldResolvers(), engine.DisableFieldSelections(), engine.MaxParallelism(1),
		engine.MaxDepth(maxDepth), engine.MaxSelections(maxSelections), engine.Tracer(meter{}), engine.Logger(meter{}))
})

// root resolves Query and Mutation.
type root struct{}

// Request is a GraphQL request whose token has been accepted.
type Request struct {
	Query, OperationName string
	Variables            map[string]any
	Who                  access.Caller
	// URL starts every link.
	URL string
	// Key is its Idempotency-Key, or "".
	Key string
}

// Result is what a request has come to. Data is nil if nothing was run.
type Result struct {
	Data   json.RawMessage
	Errors []Error
}

// Error is a refusal, and the place in the request or in the data that it is about.
type Error struct {
	*problem.Problem
	Locations []engineerrors.Location
	Path      []any
}

// call is a request that is being answered.
type call struct {
	Request
	service *service.Service
	spent
	// checking is true while the request is only looked at.
	checking bool
	// mutations counts those that have begun.
	mutations int
	// stop ends the call with an error in place of all its data.
	stop context.CancelCauseFunc
}

type callKey struct{}

func callOf(ctx context.Context) *call {
	c, _ := ctx.Value(callKey{}).(*call) // Answer has put it there.
	return c
}

// Answer runs a request. An error stands for the whole answer: a limit that it has met, or a fault of the service.
func Answer(ctx context.Context, s *service.Service, request Request) (Result, error) {
	if len(request.Query) > maxLength {
		return Result{}, problem.New(problem.TooLarge, "the query is longer than the limit of %d KiB; send long values as variables", maxLength>>10)
	}
	c := &call{Request: request, service: s, spent: spent{longestName: longestName(request.Query)}}
	ctx, cancel := context.WithTimeoutCause(ctx, maxTime, problem.New(problem.Unavailable, "the request was stopped after %s; ask for less", maxTime))
	defer cancel()
	ctx, c.stop = context.WithCancelCause(context.WithValue(ctx, callKey{}, c))
	defer c.stop(nil)

	response := c.check(ctx)
	if len(response.Errors) == 0 {
		response = executor().Exec(ctx, request.Query, request.OperationName, request.Variables)
	}
	if ctx.Err() != nil {
		return Result{}, c.stopped(context.Cause(ctx))
	}
	result := Result{Data: response.Data}
	for _, failure := range response.Errors[:min(len(response.Errors), maxErrors)] {
		for _, refusal := range problemsOf(failure) {
			result.Errors = append(result.Errors, Error{refusal, failure.Locations, failure.Path})
		}
	}
	return result, nil
}

// check returns what is wrong with the request, and runs no resolver. By itself the library would run the mutations that come before a bad argument.
func (c *call) check(ctx context.Context) *engine.Response {
	c.checking = true
	failures := executor().Exec(ctx, c.Query, c.OperationName, c.Variables).Errors
	c.checking = false
	return &engine.Response{Errors: slices.DeleteFunc(failures, func(failure *engineerrors.QueryError) bool { return errors.Is(failure, context.Canceled) })}
}

// stopped warns a client not to take a limit for a sign that nothing has changed.
func (c *call) stopped(cause error) error {
	refusal, refused := errors.AsType[*problem.Problem](cause)
	if !refused || c.mutations == 0 {
		return cause
	}
	return problem.New(refusal.Code, "%s. Its mutations up to there were run, and are not undone", refusal.Detail)
}

// problemsOf gives a resolver's refusals as they are, and takes any other error for a fault of the query.
func problemsOf(failure *engineerrors.QueryError) problem.List {
	if problems := problem.Of(failure.ResolverError); problems != nil {
		return problems
	}
	return problem.List{problem.New(problem.BadRequest, "%s", failure.Message)}
}
