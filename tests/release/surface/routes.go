package surface

import (
	"context"
	"net/http"
	"regexp"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"

	"rondo/fixtures"
)

var placeholder = regexp.MustCompile(`\{\w+\}`)

// addDescribed reads /openapi.json.
func (s Surface) addDescribed(ctx context.Context, admin *fixtures.Client) error {
	reply, err := admin.Call(ctx, http.MethodGet, "/openapi.json", nil)
	if err != nil {
		return err
	}
	document, err := openapi3.NewLoader().LoadFromData(reply.Body)
	if err != nil {
		return err
	}
	s.addSchemas(document.Components.Schemas)
	for path, item := range document.Paths.Map() {
		// A description can outlive its route. No route takes PUT, and the refusal names the methods that it does take.
		refusal, err := admin.Do(ctx, http.MethodPut, placeholder.ReplaceAllString(path, "x"), nil)
		if err != nil {
			return err
		}
		for method, operation := range item.Operations() {
			if strings.Contains(refusal.Header.Get("Allow"), method) {
				s.addRoute(method, path, operation)
			}
		}
	}
	return nil
}

func (s Surface) addRoute(method, path string, operation *openapi3.Operation) {
	subject := "route " + method + " " + path
	s.add(subject)
	for _, parameter := range operation.Parameters {
		p := parameter.Value
		if p.In == openapi3.ParameterInPath {
			continue
		}
		s.add(subject, p.Name)
		s.addValue("parameter "+p.Name, p.In, p.Schema.Value)
	}
	for status, response := range operation.Responses.Map() {
		if !strings.HasPrefix(status, "2") {
			continue
		}
		s.add(subject, "answers="+status)
		s.addPlainBody(path, "read", response.Value.Content)
	}
	if operation.RequestBody != nil {
		s.addPlainBody(path, "send", operation.RequestBody.Value.Content)
	}
}

// addPlainBody lists the members of a body that is not JSON:API, such as a token's.
func (s Surface) addPlainBody(path, use string, content openapi3.Content) {
	body := content["application/json"]
	if body != nil && body.Schema != nil {
		s.addMembers("member "+path, use, body.Schema.Value)
	}
}
