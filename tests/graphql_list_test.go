package tests

import (
	"context"
	"fmt"
	"log/slog"
	"strings"
	"testing"
	"time"

	"rondo/handlers/graphql"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/service/access"
	"rondo/store"
)

// counting is a real store that counts its reads.
type counting struct {
	store.Store
	reads int
}

func (c *counting) Find(ctx context.Context, q store.Query) ([]schema.Record, error) {
	c.reads++
	return c.Store.Find(ctx, q)
}

func TestGraphQLLists(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.subscribeMany(100)
		last := s.One("/api/order_subscriptions?sort=-id")
		s.Update(last, fields{"_skip": true, "metadata": fields{"tier": 2}})

		s.reads(last.ID+" 100", `{ subscriptions(sort: "-next_run_at", first: 1) { nodes { id } totalCount } }`)
		s.reads("1 0", `{ a: subscriptions(filter: {metadata_jcont: {tier: 2}, status_in: ["active", "pending"]}) { totalCount }
			b: subscriptions(filter: {customer_email_end: ".org"}) { totalCount } }`)
		seen := map[string]bool{}
		for after, more := "", "true"; more == "true"; {
			page := words(s.values(`{ subscriptions(first: 30, sort: ["next_run_at"], after: "` + after + `") { pageInfo { endCursor hasNextPage } nodes { id } } }`))
			after, more = page[0], page[1]
			for _, id := range page[2:] {
				equal(t, "seen before", seen[id], false)
				seen[id] = true
			}
		}
		equal(t, "subscriptions in the walk", len(seen), 100)

		db := &counting{Store: s.openStore()}
		svc, err := service.New(t.Context(), service.Config{Store: db, RealTime: time.Now, Log: slog.New(slog.DiscardHandler), TestMode: true, Limits: service.DefaultLimits})
		must(t, err)
		for _, size := range []int{1, 100} {
			db.reads = 0
			result, err := graphql.Answer(t.Context(), svc, graphql.Request{Who: access.System, Query: fmt.Sprintf(`{ subscriptions(first: %d) { nodes {
				items { skuCode plan { name } } customer { email } shippingAddress { city } payment { kind } sourceOrder { lines { name } } } } }`, size)})
			must(t, err)
			equal(t, "items", strings.Count(string(result.Data), `"skuCode":"MUG"`), size)
			equal(t, fmt.Sprint("reads for a list of ", size), db.reads, 7)
		}
	})
}

func TestWhatGraphQLRefuses(t *testing.T) {
	t.Parallel()
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
	s.subscribeMany(20)
	sub := s.subscribe(coffee)
	s.Update(sub, fields{"metadata": fields{"padding": strings.Repeat("x", 60_000)}})
	aliased := func(n int, field string) string {
		var all strings.Builder
		for i := range n {
			fmt.Fprintf(&all, "a%d: %s ", i, field)
		}
		return all.String()
	}
	nested := func(n int) string {
		return "{" + strings.Repeat("subscriptions(first: 20) { nodes { customer { ", n) + "id" + strings.Repeat("}}}", n) + "}"
	}
	for query, want := range map[string]string{
		`{ subscriptions { nodes { colour } } }`:                          "BAD_REQUEST colour",
		`{ subscriptions {`:                                               "BAD_REQUEST syntax error",
		`subscription { id }`:                                             "BAD_REQUEST",
		`{ customer { id } }`:                                             "BAD_REQUEST needs an id",
		`{ subscriptions(first: 201) { totalCount } }`:                    "INVALID_PAGE_VALUE from 1 to 200",
		`{ subscriptions(after: "x") { totalCount } }`:                    "INVALID_PAGE_VALUE endCursor",
		`{ subscriptions(sort: "nextRunAt") { totalCount } }`:             "INVALID_SORT_CRITERIA next_run_at",
		`{ subscriptions(filter: {status_is: "active"}) { totalCount } }`: "FILTER_NOT_ALLOWED status_is",
		`mutation($id: ID) { startBulkChange(input: {action: CANCEL, filter: {status_eq: "active", customer_id_eq: $id}}) { id } }`: "BAD_REQUEST has no value",
		`mutation { rescheduleSubscription(id: "x", nextRunAt: "soon") { id } }`:                                                    "BAD_REQUEST DateTime",
		`mutation { changePlan(itemId: "` + s.itemOf(sub).ID + `", planId: "") { id } }`:                                            "VALIDATION_ERROR blank",
		"{" + strings.Repeat(" ", 16<<10) + "customers { totalCount } }":                                                            "PAYLOAD_TOO_LARGE 16 KiB",
		nested(5): "BAD_REQUEST max depth 15",
		nested(4): "PAYLOAD_TOO_LARGE 32 MiB",
		strings.Replace(nested(2), "id", aliased(300, "id"), 1):                         "PAYLOAD_TOO_LARGE costs more than the limit of 100000",
		"{ customers { nodes { " + aliased(500, "id") + "} } }":                         "BAD_REQUEST limit 500",
		`{ subscription(id: "` + sub.ID + `") { ` + aliased(300, "metadata") + "} }":    "PAYLOAD_TOO_LARGE 16 MiB",
		"mutation {" + aliased(30, `resumeSubscription(id: "`+sub.ID+`") { id }`) + "}": "PAYLOAD_TOO_LARGE are not undone",
	} {
		s.isRefused(want, query)
	}
	equal(t, "the status without a token", s.anonymous().graphQL(`{ __typename }`).Status, 401)
	s.anonymous().isRefused("INVALID_TOKEN", `{ __typename }`)
	s.guest().isRefused("UNAUTHORIZED", `{ subscriptions { totalCount } }`)
	refused(t, s.get("/graphql"), 405)
	for _, body := range []string{`[]`, `{}`, `{"query": "{ __typename }", "variables": 1}`} {
		refused(t, s.do("POST", "/graphql", body), 400)
	}
}

func TestAGraphQLClient(t *testing.T) {
	needOfficialClients(t)
	t.Parallel()
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
	sub := s.subscribe(coffee)
	output(t, []string{"RONDO_URL=" + s.url, "TOKEN=" + s.Client.Token}, "node", "graphql.test.js")
	has(t, s.fresh(sub), "next_run_at=2027-03-01T00:00:00.000Z")
}
