// Package problem holds the refusals that Rondo explains to a caller.
// Any other error is a fault of the service, and its text is only logged.
package problem

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
)

// Code is the machine-readable reason for a refusal.
type Code string

// The codes of the API. The handlers map each to one HTTP status.
const (
	BadRequest       Code = "BAD_REQUEST"
	KeyNotInURL      Code = "KEY_NOT_INCLUDED_IN_URL"
	ParamNotAllowed  Code = "PARAM_NOT_ALLOWED"
	FilterNotAllowed Code = "FILTER_NOT_ALLOWED"
	InvalidInclude   Code = "INVALID_INCLUDE"
	InvalidField     Code = "INVALID_FIELD"
	InvalidSort      Code = "INVALID_SORT_CRITERIA"
	InvalidPage      Code = "INVALID_PAGE_VALUE"
	InvalidToken     Code = "INVALID_TOKEN"
	Unauthorized     Code = "UNAUTHORIZED"
	Forbidden        Code = "FORBIDDEN"
	NotFound         Code = "RECORD_NOT_FOUND"
	MethodNotAllowed Code = "METHOD_NOT_ALLOWED"
	NotAcceptable    Code = "NOT_ACCEPTABLE"
	TypeMismatch     Code = "TYPE_MISMATCH"
	TooLarge         Code = "PAYLOAD_TOO_LARGE"
	UnsupportedMedia Code = "UNSUPPORTED_MEDIA_TYPE"
	Validation       Code = "VALIDATION_ERROR"
	Locked           Code = "LOCKED"
	TooManyRequests  Code = "TOO_MANY_REQUESTS"
	Internal         Code = "INTERNAL_SERVER_ERROR"
	Unavailable      Code = "SERVICE_UNAVAILABLE"
)

// Problem is one reason for refusing a request.
type Problem struct {
	Code   Code
	Detail string
	// Field names the attribute or relationship at fault, if there is one.
	Field string
	// Parameter names the query parameter at fault, if there is one.
	Parameter string
	// Pointer is the place in the body, where Field cannot name it.
	Pointer string
	// RetryAfter is how long the caller should wait, if waiting helps.
	RetryAfter time.Duration
}

// New returns a problem with the request as a whole.
func New(code Code, format string, args ...any) *Problem {
	p := &Problem{Code: code, Detail: fmt.Sprintf(format, args...)}
	if code == Unavailable {
		p.RetryAfter = time.Second
	}
	return p
}

// Invalid returns a validation problem with one field.
func Invalid(field, format string, args ...any) *Problem {
	return New(Validation, format, args...).At(field)
}

// At blames a field.
func (p *Problem) At(field string) *Problem {
	p.Field = field
	return p
}

// In blames a query parameter.
func (p *Problem) In(parameter string) *Problem {
	p.Parameter = parameter
	return p
}

// Under blames a place in the body, given as a JSON pointer.
func (p *Problem) Under(pointer string) *Problem {
	p.Pointer = pointer
	return p
}

func (p *Problem) Error() string {
	if p.Field != "" {
		return p.Field + " - " + p.Detail
	}
	return p.Detail
}

// List is every problem found in one request.
type List []*Problem

// Add appends problems, keeping only the first for each field.
func (l *List) Add(problems ...*Problem) {
	for _, p := range problems {
		if p != nil && !l.has(p) {
			*l = append(*l, p)
		}
	}
}

func (l List) has(p *Problem) bool {
	return slices.ContainsFunc(l, func(q *Problem) bool { return *q == *p || p.Field != "" && q.Field == p.Field })
}

// Err returns the list as an error, or nil if it is empty.
func (l List) Err() error {
	if len(l) == 0 {
		return nil
	}
	return l
}

func (l List) Error() string {
	texts := make([]string, len(l))
	for i, p := range l {
		texts[i] = p.Error()
	}
	return strings.Join(texts, "; ")
}

// Of returns the problems in err, or nil if err is not a refusal.
func Of(err error) List {
	if list, ok := errors.AsType[List](err); ok {
		return list
	}
	if one, ok := errors.AsType[*Problem](err); ok {
		return List{one}
	}
	return nil
}
