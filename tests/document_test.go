package tests

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"rondo/fixtures"
)

func TestBadDocumentsGetClearErrors(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		order := s.cart(coffee)
		lineWith := func(attributes string) string {
			return `{"data":{"type":"line_items","attributes":{"sku_code":"COFFEE",` + attributes + `},
				"relationships":{"order":{"data":{"type":"orders","id":"` + order.ID + `","number":"extra"}}}}}`
		}
		for _, quantity := range words(`2.5 0 -1 1e30 "2" null true [1] 99999999999999999999`) {
			refused(t, s.do(http.MethodPost, "/api/line_items", lineWith(`"quantity":`+quantity)), 422, "VALIDATION_ERROR", "/data/attributes/quantity")
		}
		refused(t, s.do(http.MethodPost, "/api/line_items", "\uFEFF"+lineWith(`"quantity":2.0`)), 201)

		sku := func(rest string) string {
			return `{"data":{"type":"skus","attributes":{"code":"A","name":"A"` + rest + `}}}`
		}
		for _, c := range []struct {
			body   string
			status int
			want   []string
		}{
			{`{"data":`, 400, []string{"BAD_REQUEST", "not valid JSON"}},
			{`[]`, 400, []string{"JSON object"}},
			{`{"data":null}`, 400, []string{"resource object"}},
			{`{"data":{"attributes":{}}}`, 400, []string{"data.type"}},
			{`{"data":{"type":"skus","attributes":[]}}`, 400, []string{"must be an object"}},
			{`{"data":{"type":"skus","code":"A"}}`, 400, []string{"under data.attributes"}},
			{`{"data":{"type":"skus","id":"mine"}}`, 403, []string{"reference"}},
			{`{"data":{"type":"orders"}}`, 409, []string{`takes "skus"`}},
			{`{"data":{"type":"skus","attributes":{"code":"A","name":"A"}},"included":[null]}`, 422, []string{"/included"}},
			{`{"data":{"type":"skus","attributes":{"name":7,"image_url":"x"}}}`, 422, words("/data/attributes/code /data/attributes/name /data/attributes/image_url")},
			{`{"data":{"type":"skus","attributes":{"code":"COFFEE"}}}`, 422, []string{"already been taken", "name - can't be blank"}},
			{sku(`,"descriptionn":"x"`), 400, []string{"PARAM_NOT_ALLOWED", `"description"`}},
			{sku(`,"created_at":"2020-01-01"`), 400, []string{"read-only"}},
			{sku(`,"description":"a\u0000b"`), 422, []string{"NUL"}},
			{sku(",\"description\":\"\xff\""), 400, []string{"UTF-8"}},
			{sku(`,"metadata":[]`), 422, []string{"must be an object"}},
			{sku(`,"metadata":{"a":"` + strings.Repeat("x", 65536) + `"}`), 422, []string{"limit is 65536"}},
			{sku(`,"metadata":` + strings.Repeat(`{"a":`, 30) + "1" + strings.Repeat("}", 30)), 400, []string{"limit of 32"}},
			{sku(`,"description":"` + strings.Repeat("x", 1<<20) + `"`), 413, []string{"1 MiB"}},
		} {
			refused(t, s.do(http.MethodPost, "/api/skus", c.body), c.status, c.want...)
		}
		equal(t, "skus", s.count("/api/skus"), 1)

		refused(t, s.do(http.MethodPatch, order.Path(), fixtures.Body("orders", "other", nil)), 409, "KEY_NOT_INCLUDED_IN_URL")
		refused(t, s.patch(order, fields{"total_amount_cents": 1}), 400, "read-only")
		refused(t, s.patch(order, fields{"payment_method": s.Model}), 409, "takes payment_methods")
		refused(t, s.patch(order, fields{"payment_method": &resource{Identifier: fixtures.Identifier{Type: "payment_methods", ID: "none"}}}),
			404, "/data/relationships/payment_method")
		refused(t, s.get("/api/orders/none"), 404, "RECORD_NOT_FOUND")
		refused(t, s.get("/api/order_subscription"), 404, `"order_subscriptions"`)
		refused(t, s.do(http.MethodPut, order.Path(), nil), 405, "DELETE, GET, PATCH")
		refused(t, s.post("authorizations", nil), 405)
		refused(t, s.withHeader("Accept", "text/html").get("/api/skus"), 406)
		refused(t, s.withHeader("Content-Type", "text/plain").post("skus", nil), 415)
		refused(t, s.withHeader("Content-Type", "application/json; charset=UTF-8").patch(order, nil), 200)
		refused(t, s.post("customers", fields{"email": "ADA@example.com"}), 422, "already been taken")
	})
}

func TestTheShapeOfADocument(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		const metadata = `{"z":12345678901234567890123,"$set":{"a.b":[1.10,null]}}`
		created := s.do(http.MethodPost, "/api/skus", `{"data":{"type":"skus","attributes":{"code":"A","name":"A","metadata":`+metadata+`}}}`)
		sku := created.Data[0]
		equal(t, "Location", created.Header.Get("Location"), s.url+sku.Path())
		has(t, sku, "reference= reference_origin= description= created_at=2027-01-01T00:00:00.000Z")
		mentions(t, string(s.get(sku.Path()).Body), metadata)
		equal(t, "version after no change", fmt.Sprint(s.Update(sku, fields{"name": "A"}).Meta["version"]), "1")
		cleared := s.Update(sku, fields{"metadata": nil})
		has(t, cleared, "metadata=map[]")
		equal(t, "version after a change", fmt.Sprint(cleared.Meta["version"], cleared.Meta["mode"]), "2test")

		sub := s.subscribe(coffee)
		s.advanceTo("2027-02-01")
		for _, r := range []*resource{s.fresh(sub), s.of(sub, "orders")[0], s.One("/api/customers"), s.Market.Market, s.PaymentMethod} {
			for name, relationship := range r.Relationships {
				related := s.Get(strings.TrimPrefix(relationship.Links["related"], s.url)).Data
				linkage := s.Get(strings.TrimPrefix(relationship.Links["self"], s.url)).Data
				including := s.Get(r.Path() + "?include=" + name)
				included := including.Related(including.Data[0], name)
				equal(t, r.Type+"."+name, [2]int{len(linkage), len(included)}, [2]int{len(related), len(related)})
			}
		}

		sparse := s.Call(http.MethodPatch, sub.Path()+"?include=orders.line_items&fields[order_subscriptions]=status,orders&fields[line_items]=formatted_total_amount",
			fixtures.Body(sub.Type, sub.ID, nil))
		equal(t, "sparse attributes", sparse.Data[0].Attributes, map[string]any{"status": "active"})
		equal(t, "sparse lines", sparse.Included[1].Attributes, map[string]any{"formatted_total_amount": "$15.00"})

		preflight := s.anonymous()
		preflight.Client.Header = http.Header{
			"Origin": {"https://shop.test"}, "Access-Control-Request-Method": {"PATCH"},
			"Access-Control-Request-Headers": {"authorization,content-type,idempotency-key"},
		}
		allowed := preflight.do(http.MethodOptions, sub.Path(), nil).Header
		equal(t, "allowed headers", allowed.Get("Access-Control-Allow-Headers"), "authorization,content-type,idempotency-key")
		equal(t, "origin on an error", preflight.get("/api/skus").Header.Get("Access-Control-Allow-Origin"), "*")
	})
}

func TestIdempotencyKeys(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		keyed, application := s.withHeader("Idempotency-Key", "k1"), fields{"name": "ERP", "kind": "integration"}
		answers := make([]string, 10)
		together(10, func(i int) {
			reply := keyed.post("applications", application)
			answers[i] = fmt.Sprint(reply.Status, reply.Header.Get("Location"), string(reply.Body))
		})
		for _, answer := range answers {
			equal(t, "answer", answer, answers[0])
		}
		equal(t, "applications", s.count("/api/applications?filter[q][name_eq]=ERP"), 1)
		refused(t, keyed.post("applications", fields{"name": "Other", "kind": "integration"}), 422, "different request")
		refused(t, s.guest().withHeader("Idempotency-Key", "k1").post("orders", nil), 201)

		order, placing := s.cart(coffee), s.withHeader("Idempotency-Key", "k2")
		beans := s.stock("COFFEE", 0)
		refused(t, placing.patch(order, fields{"_place": true}), 422, "out of stock")
		s.Update(beans, fields{"quantity": 1})
		s.advanceTo("2027-01-01T23:59:00Z")
		refused(t, placing.patch(order, fields{"_place": true}), 422, "out of stock")
		s.advanceTo("2027-01-02T00:00:00Z")
		refused(t, placing.patch(order, fields{"_place": true}), 200)
	})
}
