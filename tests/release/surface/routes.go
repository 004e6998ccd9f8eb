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
		s.addBracketed(subject, p.Name, p.Schema.Value)
		for name, property := range p.Schema.Value.Properties {
			s.addBracketed(subject, name, property.Value)
		}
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

// addBracketed gives a name such as page[size] or filter[q][id_eq] the facts of the deepObject that is sent the same way.
func (s Surface) addBracketed(route, name string, value *openapi3.Schema) {
	parts := strings.Split(strings.ReplaceAll(name, "]", ""), "[")
	if len(parts) == 1 {
		return
	}
	typ := typeOf(value)
	if len(parts) > 2 {
		typ = "map[" + typ + "]"
	}
	s.add(route, parts[0])
	s.add("parameter "+parts[0], "query=object")
	s.add("parameter "+parts[0]+"."+parts[1], "query="+typ)
}

// addPlainBody lists the members of a body that is not JSON:API, such as a token's.
func (s Surface) addPlainBody(path, use string, content openapi3.Content) {
	body := content["application/json"]
	if body != nil && body.Schema != nil {
		s.addMembers("member "+path, use, body.Schema.Value)
	}
}
