package tests

import (
	"encoding/json"
	"net/http/httptest"
	"slices"
	"testing"

	"rondo/fixtures"
	"rondo/tests/release"
)

// story spells out some values of a recorded shop, as it was kept and six months later.
type story struct{ asKept, later func(*testing.T, *shop) }

var stories = map[string]story{"1da6ff8": {firstReleaseAsKept, firstReleaseLater}}

func TestAReleasesShopOpensWholeAndGoesOn(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r release.Folder) {
		for name, upgrade := range upgrades {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				s := openWithoutWorkers(upgrade(t, r))
				story, told := stories[r.Name()]
				s.wantRecordsOf(r)
				s.wantCustomerSignsIn()
				if told {
					story.asKept(t, s)
				}
				s.verified()

				s.wantFutureOf(r)
				if told {
					story.later(t, s)
				}
				s.verified()
			})
		}
	})
}

func (s *shop) wantRecordsOf(r release.Folder) {
	var shown release.Records
	must(s.t, r.ReadJSON(release.RecordsFile, &shown))
	wantNone(s.t, "the records", release.ReadRecords(s.Builder, shown.Types()).Lost(shown))
}

func (s *shop) wantCustomerSignsIn() {
	customer := s.signIn(fields{
		"grant_type": "password", "username": release.CustomerEmail, "password": release.CustomerPassword,
		"client_id": s.One("/api/applications?filter[q][kind_eq]=sales_channel").Text("client_id"), "scope": "market:code:us",
	})
	equal(s.t, "whose subscriptions the customer sees", column(customer.Get("/api/order_subscriptions").Data, "customer_email"), words(release.CustomerEmail))
}

// wantFutureOf gives the shop a gateway and a webhook endpoint of the test's own, and only then its workers.
func (s *shop) wantFutureOf(r release.Folder) {
	pending := s.Get("/api/event_callbacks?filter[q][status_eq]=pending").Data
	pastDue := s.Get("/api/order_subscriptions?filter[q][past_due_true]=true").Data
	if len(pending) == 0 || len(pastDue) == 0 {
		s.t.Fatalf("the shop has %d pending webhooks and %d past-due subscriptions; it was kept with both", len(pending), len(pastDue))
	}
	bank, receiver := &gateway{results: map[string]fields{}}, &fixtures.Receiver{}
	bank.decline("", "")
	bankServer, receiverServer := httptest.NewServer(bank), httptest.NewServer(receiver)
	s.t.Cleanup(bankServer.Close)
	s.t.Cleanup(receiverServer.Close)
	release.Repoint(s.Builder, bankServer.URL, receiverServer.URL)
	s.stop()
	s.restart()

	want, err := r.ReadLines(release.FutureFile)
	must(s.t, err)
	got, err := release.PlayFuture(s.Builder)
	must(s.t, err)
	wantNone(s.t, "only the release made", release.Without(want, got))
	wantNone(s.t, "only this binary made", release.Without(got, want))

	for _, delivery := range pending {
		s.wantDelivered(delivery, receiver)
	}
	for _, subscription := range pastDue {
		has(s.t, s.fresh(subscription), "status=active past_due=false next_retry_at=")
	}
	s.wantChargedOwnCards(bank)
}

func (s *shop) wantDelivered(delivery *resource, receiver *fixtures.Receiver) {
	has(s.t, s.fresh(delivery), "status=delivered")
	sent := slices.DeleteFunc(receiver.All(), func(r fixtures.Received) bool { return r.ID() != delivery.ID })
	if len(sent) == 0 {
		s.t.Fatalf("the pending webhook %s never arrived", delivery.ID)
	}
	must(s.t, sent[0].Verify(s.One(delivery.Path()+"/webhook").Text("shared_secret")))
	payload, err := json.Marshal(delivery.Attributes["payload"])
	must(s.t, err)
	want, err := fixtures.Parse(payload)
	must(s.t, err)
	got, err := fixtures.Parse(sent[0].Body)
	must(s.t, err)
	equal(s.t, "the pending webhook's body", got, want)
}

// wantChargedOwnCards checks the gateway's side: each call is signed, is for a card in its customer's wallet, and is the only one of its kind for its order.
func (s *shop) wantChargedOwnCards(bank *gateway) {
	secret := s.One("/api/external_gateways").Text("shared_secret")
	wallets := s.Get("/api/customer_payment_sources?include=customer&page[size]=200")
	owners := map[string]string{}
	for _, card := range wallets.Data {
		owners[card.Text("payment_source_token")] = wallets.Related(card, "customer")[0].Text("email")
	}
	keys := map[string]string{}
	for _, call := range bank.seen() {
		must(s.t, call.Verify(secret))
		equal(s.t, "the owner of "+call.card, owners[call.card], call.order.Text("customer_email"))
		what := call.op + " of order " + call.order.Text("number")
		if keys[what] != "" {
			equal(s.t, "the key of a second "+what, call.key, keys[what])
		}
		keys[what] = call.key
	}
}
