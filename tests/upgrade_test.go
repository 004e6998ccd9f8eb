package tests

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"
	"time"

	"rondo/fixtures"
	"rondo/resources"
	"rondo/service"
	"rondo/store"
	"rondo/tests/release"
)

// formatOne returns the release whose data has no ledger. release_first_test.go describes its shop.
func formatOne(t *testing.T) release.Folder {
	path, err := filepath.Abs("testdata/releases/1da6ff8")
	must(t, err)
	return release.Folder(path)
}

// fromFormatOne runs a scenario after each of some upgrades, on a site that has not been started.
func fromFormatOne(t *testing.T, ways string, scenario func(*testing.T, *site)) {
	t.Parallel()
	for _, way := range words(ways) {
		t.Run(way, func(t *testing.T) {
			t.Parallel()
			scenario(t, upgrades[way](t, formatOne(t)))
		})
	}
}

// wantOpenedAsKept checks that the ledgers begin with the credit that there was, and that nothing else has changed.
func (s *shop) wantOpenedAsKept() {
	s.wantCredit(s.known("credited"), 2200, "opening:2200")
	s.wantCredit(s.known("downgraded"), 2032, "opening:2032")
	equal(s.t, "all movements", s.count("/api/credit_movements"), 2)
	s.wantRecordsOf(formatOne(s.t))
	// Credit pays for the coffee, which leaves its shipping, and for 2032 of 3000, which leaves 968 and its tax.
	for reference, due := range map[string]string{"credited": "500", "downgraded": "1048", "upgraded": "6495"} {
		equal(s.t, "the next order of "+reference, s.of(s.known(reference), "upcoming_runs")[0].Text("total_amount_with_taxes_cents"), due)
	}
	s.verified()
}

func TestWhatWasPaidBeforeTheLedgerCanBeProratedAndRefunded(t *testing.T) {
	fromFormatOne(t, "sqlite_file mongo_database backup_on_embedded backup_on_mongo", func(t *testing.T, site *site) {
		s := openWithoutWorkers(site)
		s.wantOpenedAsKept()

		bank := &gateway{results: map[string]fields{}}
		bank.decline("", "")
		bankServer, receiverServer := httptest.NewServer(bank), httptest.NewServer(&fixtures.Receiver{})
		t.Cleanup(bankServer.Close)
		t.Cleanup(receiverServer.Close)
		release.Repoint(s.Builder, bankServer.URL, receiverServer.URL)
		s.stop()
		s.restart()
		s.advanceTo("2027-03-25T09:00:00Z")

		// Between 3000 and 6000 a month, with 10 of 31 days left, is 968.
		basic, pro := s.One("/api/subscription_plans?filter[q][sku_code_eq]=BASIC"), s.One("/api/subscription_plans?filter[q][sku_code_eq]=PRO")
		s.Update(s.itemOf(s.known("upgraded")), fields{"subscription_plan": basic, "_prorate": true})
		s.wantCredit(s.known("upgraded"), 968, "prorated:968")
		s.Update(s.itemOf(s.known("downgraded")), fields{"subscription_plan": pro, "_prorate": true})
		s.wantCredit(s.known("downgraded"), 1064, "opening:2032 used:-968")

		s.Update(s.lastOrder(s.known("credited")), fields{"_refund": true})
		s.wantCredit(s.known("credited"), 4000, "opening:2200 returned:1800")
		s.Update(s.lastOrder(s.known("member")), fields{"_refund": true})
		has(t, s.membershipOf("member"), "status=lapsed")
		has(t, s.known("member"), "paid_through_at=2027-03-18T09:00:00.000Z")
		s.verified()
	})
}

var errCutOff = errors.New("the store is out of reach")

// cutOff is a real store that is lost after some commits.
type cutOff struct {
	store.Store
	commitsLeft int
}

func (s *cutOff) Commit(ctx context.Context, writes []store.Write) error {
	if s.commitsLeft == 0 {
		return errCutOff
	}
	s.commitsLeft--
	return s.Store.Commit(ctx, writes)
}

func TestAnInterruptedMigrationGoesOnAtTheNextStart(t *testing.T) {
	fromFormatOne(t, "sqlite_file mongo_database", func(t *testing.T, site *site) {
		db := site.openStore()
		var movements int64
		for commits := 0; movements == 0; commits++ {
			_, err := service.New(t.Context(), service.Config{
				Store: &cutOff{db, commits}, RealTime: time.Now, Log: slog.New(slog.DiscardHandler), TestMode: true, PublicURL: release.PublicURL,
			})
			if !errors.Is(err, errCutOff) {
				t.Fatalf("a start with %d commits was not cut off: %v", commits, err)
			}
			movements, err = db.Count(t.Context(), store.Query{Kind: resources.CreditMovements})
			must(t, err)
		}
		site.succeed("verify")

		s := openWithoutWorkers(site)
		mentions(t, s.server.Output(), "migrating the data")
		s.wantOpenedAsKept()
	})
}

func TestAFileOfFormatOneIsVerifiedAndBackedUpUnchanged(t *testing.T) {
	fromFormatOne(t, "sqlite_file", func(t *testing.T, old *site) {
		kept, err := formatOne(t).Read(release.SQLiteFile)
		must(t, err)
		dump := filepath.Join(t.TempDir(), "shop.rondo")
		mentions(t, old.succeed("verify"), "Breaches: 0")
		old.succeed("backup", dump)

		path := filepath.Join(old.dir, "rondo-data", "rondo.db")
		now, err := os.ReadFile(path)
		must(t, err)
		equal(t, "the file is as it was", bytes.Equal(now, kept), true)
		log, _ := os.ReadFile(path + "-wal") // There may be none.
		equal(t, "bytes in its write-ahead log", len(log), 0)

		target := &site{t: t, dir: t.TempDir()}
		target.succeed("restore", dump)
		target.succeed("release")
		openWithoutWorkers(target).wantOpenedAsKept()
	})
}

func TestProrationOnTheDayOfTheMigrationRoundsOnce(t *testing.T) {
	fromFormatOne(t, "sqlite_file", func(_ *testing.T, site *site) {
		s := openWithoutWorkers(site)
		basic := s.One("/api/subscription_plans?filter[q][sku_code_eq]=BASIC")
		s.Update(s.itemOf(s.known("upgraded")), fields{"subscription_plan": basic, "_prorate": true})
		// It costs 3000 less, and 16 of 31 days are left.
		s.wantCredit(s.known("upgraded"), 1548, "prorated:1548")
	})
}
