package tests

import (
	"encoding/base64"
	"fmt"
	"net/http"
	"testing"
)

func TestARequestsIdentityIsCheckedAsJSONAPISays(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		tea := s.Create("skus", fields{"code": "TEA", "name": "Tea"})
		for _, c := range []struct {
			method, path, id string
			status           int
			code             string
		}{
			{http.MethodPost, "/api/skus", `"mine"`, 403, "FORBIDDEN"},
			{http.MethodPost, "/api/skus", `7`, 403, "FORBIDDEN"},
			{http.MethodPatch, tea.Path(), `"other"`, 409, "KEY_NOT_INCLUDED_IN_URL"},
			{http.MethodPatch, tea.Path(), `null`, 400, "BAD_REQUEST"},
			{http.MethodPatch, tea.Path(), `7`, 400, "BAD_REQUEST"},
		} {
			body := `{"data":{"type":"skus","id":` + c.id + `,"attributes":{"code":"MUG","name":"Mug"}}}`
			refused(t, s.do(c.method, c.path, body), c.status, c.code, "/data/id")
		}
		equal(t, "the skus", column(s.Get("/api/skus").Data, "name"), words("Tea"))
	})
}

func TestMembersThatJSONAPIDoesNotDefineAreIgnored(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		created := s.Call(http.MethodPost, "/api/skus", `{"jsonapi":{"version":"1.1"},"trace":1,"@context":"x","data":{
			"type":"skus","lid":"a","trace":1,"@attributes":1,"attributes":{"code":"TEA","name":"Tea","@id":1},"relationships":{"@id":1}}}`)
		has(t, created.Data[0], "code=TEA name=Tea")

		for member, advice := range map[string]string{
			"quantity": "data.attributes", "attribute": "data.attributes", "order": "data.relationships", "relationship": "data.relationships",
		} {
			refused(t, s.do(http.MethodPost, "/api/line_items", `{"data":{"type":"line_items","`+member+`":{}}}`), 400, member, advice)
		}
	})
}

func TestProfilesAreIgnoredAndExtensionsRefused(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		tea := s.Create("skus", fields{"code": "TEA", "name": "Tea"})
		const media = "application/vnd.api+json"
		for parameters, want := range map[string][2]int{
			`; profile="https://example.com/a https://example.com/b,c;d"`: {200, 200},
			`;PROFILE="https://example.com/a"; charset=utf-8`:             {200, 200},
			`; ext=""`:                                       {200, 200},
			`; ext="https://jsonapi.org/ext/atomic"`:         {415, 406},
			`; ext="https://example.com/a,*/*,b"`:            {415, 406},
			`; profile="https://example.com/a"; version="2"`: {415, 406},
		} {
			sent := s.withHeader("Content-Type", media+parameters).patch(tea, nil)
			asked := s.withHeader("Accept", media+parameters).get(tea.Path())
			equal(t, parameters, [2]int{sent.Status, asked.Status}, want)
			equal(t, "the type of the answer", asked.Header.Get("Content-Type"), media)
		}
		either := media + `; ext="https://example.com/a", ` + media + `; profile="https://example.com/b"`
		refused(t, s.withHeader("Accept", either).get(tea.Path()), 200)
	})
}

func TestAFailedSignInIsChallengedInItsOwnScheme(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		basic := func(secret string) string {
			return "Basic " + base64.StdEncoding.EncodeToString([]byte(adminID+":"+secret))
		}
		const grant = `{"grant_type":"client_credentials"}`
		for _, c := range []struct{ path, authorization, body, want string }{
			{"/oauth/token", basic("wrong"), grant, `401 Basic realm="Rondo"`},
			{"/oauth/token", "basic unreadable", grant, `401 Basic realm="Rondo"`},
			{"/oauth/revoke", basic("wrong"), `{"token":"x"}`, `401 Basic realm="Rondo"`},
			{"/oauth/token", basic(adminSecret), `{"grant_type":"other"}`, "400 "},
			{"/oauth/token", "", grant, "401 Bearer"},
			{"/api/skus", basic(adminSecret), "{}", "401 Bearer"},
		} {
			reply := s.anonymous().withHeader("Authorization", c.authorization).do(http.MethodPost, c.path, c.body)
			equal(t, c.path, fmt.Sprint(reply.Status, " ", reply.Header.Get("WWW-Authenticate")), c.want)
		}
	})
}
