package handlers

import (
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/google/jsonapi"

	"rondo/resources/problem"
	"rondo/resources/schema"
)

// reply is a whole answer.
type reply struct {
	status  int
	body    []byte
	headers map[string]string
	// stream, if set, writes the body.
	stream func(io.Writer) error
	// problems are what a refusal tells of.
	problems problem.List
}

func jsonAPI(status int, payload any) (reply, error) {
	body, err := json.Marshal(payload)
	return reply{status: status, body: body}, err
}

func plainJSON(payload any) (reply, error) {
	answer, err := jsonAPI(http.StatusOK, payload)
	return answer.with("Content-Type", "application/json"), err
}

func (r reply) with(header, value string) reply {
	headers := map[string]string{}
	maps.Copy(headers, r.headers)
	headers[header], r.headers = value, headers
	return r
}

func (r reply) write(w http.ResponseWriter) {
	header := w.Header()
	header.Set("Cache-Control", "no-store")
	header.Set("X-Content-Type-Options", "nosniff")
	if r.body != nil {
		header.Set("Content-Type", jsonapi.MediaType)
		header.Set("Content-Length", strconv.Itoa(len(r.body)))
	}
	for name, value := range r.headers {
		header.Set(name, value)
	}
	w.WriteHeader(r.status)
	_, _ = w.Write(r.body) // A client that has left cannot be told.
}

// statuses maps each code to its status. A code that is not here is a 400.
var statuses = map[problem.Code]int{
	problem.InvalidToken:     http.StatusUnauthorized,
	problem.Unauthorized:     http.StatusUnauthorized,
	problem.Forbidden:        http.StatusForbidden,
	problem.NotFound:         http.StatusNotFound,
	problem.MethodNotAllowed: http.StatusMethodNotAllowed,
	problem.NotAcceptable:    http.StatusNotAcceptable,
	problem.TypeMismatch:     http.StatusConflict,
	problem.KeyNotInURL:      http.StatusConflict,
	problem.TooLarge:         http.StatusRequestEntityTooLarge,
	problem.UnsupportedMedia: http.StatusUnsupportedMediaType,
	problem.Validation:       http.StatusUnprocessableEntity,
	problem.Locked:           http.StatusLocked,
	problem.TooManyRequests:  http.StatusTooManyRequests,
	problem.Internal:         http.StatusInternalServerError,
	problem.Unavailable:      http.StatusServiceUnavailable,
}

type errorDocument struct {
	Errors []errorObject `json:"errors"`
	// Error and Description are RFC 6749's, on the token routes.
	Error       string `json:"error,omitempty"`
	Description string `json:"error_description,omitempty"`
}

type errorObject struct {
	Title  string            `json:"title"`
	Detail string            `json:"detail"`
	Code   problem.Code      `json:"code"`
	Status string            `json:"status"`
	Source map[string]string `json:"source,omitempty"`
}

func statusOf(p *problem.Problem) int {
	if status, ok := statuses[p.Code]; ok {
		return status
	}
	return http.StatusBadRequest
}

// refusal answers with the status of the first problem. kind is that of the request's body, or nil.
func refusal(kind *schema.Kind, problems problem.List) reply {
	return refusalWith(errorDocument{}, kind, problems)
}

func refusalWith(document errorDocument, kind *schema.Kind, problems problem.List) reply {
	for _, p := range problems {
		document.Errors = append(document.Errors, errorObject{
			Title: titleOf(p), Detail: p.Error(), Code: p.Code, Status: strconv.Itoa(statusOf(p)), Source: sourceOf(kind, p),
		})
	}
	first := problems[0]
	answer, _ := jsonAPI(statusOf(first), document) // It holds only strings.
	answer.problems = problems
	if first.RetryAfter > 0 {
		answer = answer.with("Retry-After", strconv.Itoa(int((first.RetryAfter+time.Second-1)/time.Second)))
	}
	if answer.status == http.StatusUnauthorized {
		answer = answer.with("WWW-Authenticate", "Bearer")
	}
	return answer
}

// titleOf makes RECORD_NOT_FOUND "Record not found".
func titleOf(p *problem.Problem) string {
	words := strings.ReplaceAll(string(p.Code), "_", " ")
	return words[:1] + strings.ToLower(words[1:])
}

var pointerEscaper = strings.NewReplacer("~", "~0", "/", "~1")

func sourceOf(kind *schema.Kind, p *problem.Problem) map[string]string {
	switch {
	case p.Parameter != "":
		return map[string]string{"parameter": p.Parameter}
	case p.Pointer != "":
		return map[string]string{"pointer": p.Pointer}
	case p.Field == "" && p.Code == problem.Validation:
		return map[string]string{"pointer": "/data"}
	case p.Field == "":
		return nil
	case kind != nil && kind.Follow(p.Field) != nil:
		return map[string]string{"pointer": "/data/relationships/" + p.Field}
	default:
		return map[string]string{"pointer": "/data/attributes/" + pointerEscaper.Replace(p.Field)}
	}
}
