package random

import (
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"
)

func (s *shop) backUp() (dump string) {
	dump = filepath.Join(s.dir, "shop.rondo")
	s.run("backup", dump)
	return dump
}

// goBackInTime lets five weeks pass from wherever the game has ended, and then passes them again
// in an encrypted shop that is restored on another store. The bank must be asked nothing new.
func (g *game) goBackInTime(store []string) {
	g.setBank(approved)
	g.bank.newCharges()
	dump, end := g.backUp(), g.now.AddDate(0, 0, 35)
	orders := func() string {
		var all []string
		for _, o := range g.merchant.Get("/api/orders?page[size]=200&sort=-id").Data {
			all = append(all, o.Text("payment_status")+":"+o.Text("total_amount_with_taxes_cents"))
		}
		return strings.Join(all, " ")
	}
	g.setClock(end)
	paid, made := g.bank.paid(), orders()
	if g.bank.newCharges() != nil {
		g.seen[aReplay]++
	}

	g.server.Kill()
	g.makeFolder()
	g.store = store
	g.run("restore", dump)
	g.run("release")
	g.merchant.Client.URL = g.serve("--encryption-key", "a key for the restored shop")
	g.setClock(end)
	if again := g.bank.newCharges(); again != nil || g.bank.paid() != paid {
		g.t.Fatalf("the restored shop has charged %v, and the bank has %d in place of %d", again, g.bank.paid(), paid)
	}
	if remade := orders(); remade != made {
		g.t.Fatalf("the restored shop has the orders\n%s\nin place of\n%s", remade, made)
	}
}

// erase anonymizes the customer, whatever they are in the middle of. Nothing of them may be left, and the books must still add up.
func (g *game) erase() {
	g.bank.say(approved)
	customer := g.merchant.Update(g.merchant.One("/api/customers"), fields{"_request_anonymization": true})
	g.setClock(g.now.Add(2 * time.Hour))
	if info := g.merchant.One(customer.Path()).Text("anonymization_info"); !strings.Contains(info, "completed") {
		g.t.Fatalf("the anonymization is %s", info)
	}
	file, err := os.Open(g.backUp())
	g.must(err)
	defer func() { _ = file.Close() }()
	unzipped, err := gzip.NewReader(file)
	g.must(err)
	stored, err := io.ReadAll(unzipped)
	g.must(err)
	for line := range strings.Lines(string(stored)) {
		if strings.Contains(line, email) || strings.Contains(line, "Harbour Street") || strings.Contains(line, `"card-`) {
			g.t.Fatalf("this is left of the customer: %s", line)
		}
	}
	g.run("verify")
}
