package tests

import (
	"bytes"
	"context"
	"io"
	"net/http"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/gorillamux"

	"rondo/fixtures"
)

// description is /openapi.json, read once from whichever server is up first.
var description struct {
	once     sync.Once
	document *openapi3.T
	router   routers.Router
	err      error
}

func loadDescription(url string) error {
	reply, err := (&fixtures.Client{URL: url, HTTP: http.DefaultClient}).Call(context.Background(), http.MethodGet, "/openapi.json", nil)
	if err != nil {
		return err
	}
	if description.document, err = openapi3.NewLoader().LoadFromData(reply.Body); err != nil {
		return err
	}
	description.document.Servers = nil
	description.router, err = gorillamux.NewRouter(description.document)
	return err
}

// validating is the transport of every scenario. It fails the test if an answer departs from the description.
type validating struct {
	t *testing.T
	*http.Transport
}

func describedBy(t *testing.T, url string) http.RoundTripper {
	description.once.Do(func() { description.err = loadDescription(url) })
	must(t, description.err)
	transport := &http.Transport{MaxIdleConnsPerHost: 64}
	t.Cleanup(transport.CloseIdleConnections)
	return validating{t, transport}
}

func (v validating) RoundTrip(request *http.Request) (*http.Response, error) {
	response, err := v.Transport.RoundTrip(request)
	if err != nil {
		return nil, err
	}
	body, err := io.ReadAll(response.Body)
	if _ = response.Body.Close(); err != nil {
		return nil, err
	}
	response.Body = io.NopCloser(bytes.NewReader(body))

	route, parameters, problem := description.router.FindRoute(request)
	if problem == nil {
		input := &openapi3filter.ResponseValidationInput{
			RequestValidationInput: &openapi3filter.RequestValidationInput{Request: request, PathParams: parameters, Route: route},
			Status:                 response.StatusCode, Header: response.Header,
		}
		problem = openapi3filter.ValidateResponse(request.Context(), input.SetBodyBytes(body))
	} else if response.StatusCode == http.StatusNotFound || response.StatusCode == http.StatusMethodNotAllowed || request.Method == http.MethodOptions {
		problem = nil
	}
	if problem != nil {
		v.t.Errorf("%s %s departs from openapi.json: %.800v", request.Method, request.URL.Path, problem)
	}
	return response, nil
}

func TestTheDescriptionIsValidAndStrict(t *testing.T) {
	t.Parallel()
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
	must(t, description.document.Validate(t.Context()))

	create := description.document.Components.Schemas["skus_create"].Value
	body := func(attributes map[string]any) any {
		return map[string]any{"data": map[string]any{"type": "skus", "attributes": attributes}}
	}
	must(t, create.VisitJSON(body(map[string]any{"code": "A", "name": "A"})))
	for _, bad := range []map[string]any{{"code": "A"}, {"code": "A", "name": 1.0}, {"code": "A", "name": "A", "colour": "red"}} {
		if create.VisitJSON(body(bad)) == nil {
			t.Errorf("the description accepts %v", bad)
		}
	}
	equal(t, "the status without a token", s.anonymous().get("/openapi.json").Status, 200)
}
