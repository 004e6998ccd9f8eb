package handlers

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"mime"
	"net/http"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/google/jsonapi"
	"github.com/gorilla/mux"

	"rondo/handlers/document"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/memory"
)

const (
	maxBody  = 1 << 20
	maxDepth = 32
)

// call is a request to /api whose token has been accepted.
type call struct {
	*http.Request
	who    access.Caller
	kind   *schema.Kind
	id     string
	writer document.Writer
}

// api checks what every call shares: the token, and that the client takes JSON.
func (s *server) api(kind *schema.Kind, h func(*call) (reply, error)) handler {
	return func(r *http.Request) (reply, error) {
		who, err := s.admit(r)
		if err != nil {
			return reply{}, err
		}
		if !acceptsJSON(strings.Join(r.Header.Values("Accept"), ",")) {
			return reply{}, problem.New(problem.NotAcceptable, "the API answers in %s, which the Accept header rules out", jsonapi.MediaType)
		}
		c := &call{Request: r, who: who, kind: kind, id: mux.Vars(r)["id"], writer: document.Writer{Site: s.site(r), Role: who.Role}}
		return c.settle(h(c))
	}
}

// admit identifies a request's caller, and counts it against a shopper's limits.
func (s *server) admit(r *http.Request) (access.Caller, error) {
	who, err := s.identify(r)
	if err != nil {
		return who, err
	}
	if !who.IsShopper() {
		memory.Of(r.Context()).ForStaff()
		return who, nil
	}
	shopper := cmp.Or(who.CustomerID, s.addressOf(r))
	memory.Of(r.Context()).ForShopper(shopper)
	return who, s.limit(shopper)
}

func (s *server) identify(r *http.Request) (access.Caller, error) {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return access.Caller{}, problem.New(problem.InvalidToken, "send an access token from /oauth/token, as Authorization: Bearer <token>")
	}
	return s.Service.Identify(r.Context(), strings.TrimSpace(token))
}

// settle turns a refusal into its answer, and leaves a fault an error.
func (c *call) settle(answer reply, err error) (reply, error) {
	if problems := problem.Of(err); problems != nil {
		return refusal(c.kind, problems), nil
	}
	return answer, err
}

// mediaRange is one option of an Accept header. A comma within quotes does not end it.
var mediaRange = regexp.MustCompile(`(?:"(?:[^"\\]|\\.)*"|[^,])+`)

func acceptsJSON(accept string) bool {
	if accept == "" || accept == jsonapi.MediaType {
		return true
	}
	for _, option := range mediaRange.FindAllString(accept, -1) {
		media, _, _ := strings.Cut(strings.TrimSpace(option), ";")
		if media == "*/*" || media == "application/*" || isJSON(option) {
			return true
		}
	}
	return false
}

// isJSON takes either JSON media type, with no parameter that would change its meaning.
// A profile never does, and JSON:API has unknown ones ignored. An extension does, and Rondo has none.
func isJSON(header string) bool {
	media, parameters, err := mime.ParseMediaType(header)
	charset := strings.ToLower(parameters["charset"])
	delete(parameters, "charset")
	delete(parameters, "q")
	delete(parameters, "profile")
	if parameters["ext"] == "" {
		delete(parameters, "ext")
	}
	return err == nil && (media == jsonapi.MediaType || media == "application/json") && len(parameters) == 0 &&
		(charset == "" || charset == "utf-8" || charset == "utf8")
}

// readBody returns a request's text without a byte-order mark.
func readBody(r *http.Request) ([]byte, error) {
	body, err := readSigned(r)
	return bytes.TrimPrefix(body, []byte("\uFEFF")), err
}

// readSigned returns a request's text byte for byte.
func readSigned(r *http.Request) ([]byte, error) {
	body, err := io.ReadAll(r.Body)
	if over, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return nil, problem.New(problem.TooLarge, "the body is larger than the limit of %d MiB", over.Limit>>20)
	} else if memory.IsBusy(err) {
		return nil, err
	} else if err != nil {
		return nil, problem.New(problem.BadRequest, "the body ended early, or came too slowly")
	}
	if !utf8.Valid(body) {
		return nil, problem.New(problem.BadRequest, "the body is not UTF-8")
	}
	return body, nil
}

// object is a JSON object whose members are still text, so that null and absent stay apart.
type object map[string]json.RawMessage

func parseObject(body []byte) (object, error) {
	if depth(body) > maxDepth {
		return nil, problem.New(problem.BadRequest, "the JSON is nested deeper than the limit of %d", maxDepth)
	}
	var members object
	err := json.Unmarshal(body, &members)
	if broken, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, problem.New(problem.BadRequest, "the body is not valid JSON: %v, at byte %d", broken, broken.Offset)
	}
	if members == nil {
		return nil, problem.New(problem.BadRequest, "the body must be a JSON object")
	}
	return members, nil
}

func depth(text []byte) (deepest int) {
	level, inString := 0, false
	for i := 0; i < len(text); i++ {
		switch b := text[i]; {
		case inString && b == '\\':
			i++
		case b == '"':
			inString = !inString
		case inString:
		case b == '{' || b == '[':
			level++
			deepest = max(deepest, level)
		case b == '}' || b == ']':
			level--
		}
	}
	return deepest
}

// member returns an object that may be absent or null, and whether the member is one of the three.
func (o object) member(name string) (object, bool) {
	var inner object
	ok := o[name] == nil || json.Unmarshal(o[name], &inner) == nil
	return inner, ok
}

// text returns a member that is a string, or "".
func (o object) text(name string) string {
	var text string
	_ = json.Unmarshal(o[name], &text) // Anything else reads as "".
	return text
}

func isNull(raw json.RawMessage) bool { return raw == nil || string(raw) == "null" }
