package tests

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func sample(t *testing.T, extension string) string {
	content, err := os.ReadFile("../fixtures/subscriptions." + extension)
	must(t, err)
	return string(content)
}

func (s *site) file(content string) string {
	path := filepath.Join(s.t.TempDir(), "file")
	must(s.t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// succeed runs a command that must work.
func (s *site) succeed(args ...string) string {
	s.t.Helper()
	output, code := s.run(args...)
	if code != 0 {
		s.t.Fatalf("rondo %s:\n%.3000s", args[0], output)
	}
	return output
}

func (s *site) fail(want string, args ...string) {
	s.t.Helper()
	output, code := s.run(args...)
	mentions(s.t, output, want)
	equal(s.t, "exit code", code, 1)
}

func (u *user) download(url string) string {
	request, err := http.NewRequestWithContext(u.t.Context(), http.MethodGet, url, nil)
	must(u.t, err)
	request.Header.Set("Authorization", "Bearer "+u.Client.Token)
	response, err := http.DefaultClient.Do(request)
	must(u.t, err)
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(response.Body)
	must(u.t, err)
	return string(body)
}

func TestAFileGivesTheSameHoweverItWasSaved(t *testing.T) {
	onBothStores(t, "2031-01-01", func(t *testing.T, s *shop) {
		clean := sample(t, "csv")
		want := s.succeed("import", "--dry-run", s.file(clean))
		for _, fact := range []string{`2 x COFFEE at $15.50: name "Café crème"`, `"ccof:abc"`, `zip_code "02134"`, "at $1,249.00", "Would make 3 subscriptions from 4 rows"} {
			mentions(t, want, fact)
		}
		european := "My subscriptions;;\r\n\r\n" + strings.NewReplacer(
			"Street, Unit", "Street, Unit", ",", ";", "\n", "\r\n;;\r\n", "15.50", "$ 15,50", "1249.00", "1.249,00 USD", "monthly", "Monthly", "customer_email", " Customer Email",
			"2031-01-31", "31 Jan 2031", "2031-11-22", "22/11/2031", "2031-04-03", "03/04/2031",
		).Replace(clean)
		utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.NewReplacer("Street, Unit", "Street, Unit", ",", "\t", "\n", "\r").Replace(clean))
		must(t, err)
		legacy, err := charmap.Windows1252.NewEncoder().String(european)
		must(t, err)
		for name, content := range map[string]string{"xlsx": sample(t, "xlsx"), "json": sample(t, "json"), "jsonl": "\uFEFF" + sample(t, "jsonl"), "UTF-16": utf16, "Windows-1252": legacy} {
			got := s.succeed("import", "--dry-run", s.file(content))
			equal(t, name, strings.Join(slices.DeleteFunc(strings.SplitAfter(got, "\n"), func(l string) bool { return strings.Contains(l, "not UTF-8") }), ""), want)
		}
		const head = "reference,customer_email,frequency,next_run_at,sku_code,quantity,unit_amount,name,status,resume_at\n"
		const start = "A,a@example.com,monthly,2031-03-01,TEA,1,"
		for want, content := range map[string]string{
			"--overdue":           head + start + "7,,paused,2030-12-15\n",
			"write that quote":    head + start + "7,\"Big\" tea,cancelled,\"\"\n",
			"11 cells under 10":   head + start + "12,50,,,\n",
			"the middle of row 2": head + start + "1",
			"just the same":       head + start + "7,,,\n" + start + "7,,,\n",
			"as text":             head + "1.23E+12" + start[1:] + "7,,,\n",
			"retype that cell":    head + start + "7,Café crème \xE9,,\n",
			"may be status":       strings.Replace(head, "status", "Their Status", 1) + start + "7,,cancelled,\n",
		} {
			s.fail(want, "import", s.file(content))
		}
		mentions(t, s.succeed("import", "--skip-errors", s.file(head+start+"7,,,\n,,,,MUG,2,9,,,\n")), "Made 0")
		equal(t, "with a map", s.succeed("import", "--dry-run", "--map", "Their Mail=customer_email", s.file(strings.Replace(clean, "customer_email", "Their Mail", 1))), want)
		equal(t, "subscriptions", s.count("/api/order_subscriptions"), 0)

		made := s.Create("imports", fields{"resource_type": "order_subscriptions", "format": "xlsx", "inputs": base64.StdEncoding.EncodeToString([]byte(sample(t, "xlsx")))})
		has(t, made, "status=completed inputs_size=4 processed_count=3 errors_count=0")
		has(t, s.Create("imports", fields{"resource_type": "order_subscriptions", "inputs": json.RawMessage(sample(t, "json"))}), "processed_count=0 existing_count=3")
	})
}

func TestAnImportIsWholeOnceAndChargesNoOne(t *testing.T) {
	onBothStores(t, "2031-01-01", func(t *testing.T, s *shop) {
		g, rows := s.takeCards(), "reference,customer_email,frequency,next_run_at,sku_code,quantity,unit_amount,payment_method,payment_source_token\n"
		for i := range 250 {
			rows += fmt.Sprintf("R%d,c%d@example.com,yearly,2031-12-31,TEA,1,7,card,tok%d\n", i, i%100, i%100)
		}
		late := "late,a@example.com,monthly,2030-10-31,TEA,1,7,Card,tok\n"
		bad := s.file(rows + "R0,c0@example.com,yearly,2031-12-31,MUG,2.5,9,card,\n" + late + "x,nobody,monthly,2031-03-01,TEA,1,,,\n")
		for _, want := range []string{
			`row 252, column quantity: "2.5" has too many decimals`, `row 253, column next_run_at: "2030-10-31" has passed`, `"nobody" is not an email`,
			"no price in this market", "give one of: Bank transfer, Card", "nothing was written",
		} {
			s.fail(want, "import", bad)
		}
		refused(t, s.post("imports", fields{"resource_type": "order_subscriptions", "inputs": []fields{{"reference": "x"}}}), 422, "no column for customer_email")
		equal(t, "customers", s.count("/api/customers"), 0)

		together(2, func(int) { s.succeed("import", "--skip-errors", bad) })
		equal(t, "made once each", []int{s.count("/api/order_subscriptions"), s.count("/api/customers"), s.count("/api/customer_payment_sources")}, []int{249, 100, 100})
		mentions(t, s.succeed("import", "--market", "us", "--overdue", "skip", s.file(rows+late)), "Made 2 subscriptions from 251 rows. Already there: 249.")
		equal(t, "skipped", s.upcoming(s.One("/api/order_subscriptions?filter[q][reference_eq]=late"), 3), words("2031-01-31 2031-02-28 2031-03-31"))
		s.advanceTo("2031-01-02")
		equal(t, "gateway calls", len(g.seen()), 0)
		s.succeed("import", "--overdue", "run", s.file(rows+strings.Replace(late, "late", "owed", 1)))
		s.advanceTo("2031-01-03")
		equal(t, "charges", g.moved(), words("authorize:tok:700"))
		s.verified()
	})
}

func TestAnExportRenewsTheSameInAnEmptyShop(t *testing.T) {
	onBothStores(t, "2027-01-31T09:00:00Z", func(t *testing.T, s *shop) {
		s.takeCards()
		s.plan("BOX", fields{"unit_amount_cents": 1000, "length": 3, "next_plan": s.plan("BOX", fields{"pricing_model": "graduated", "tiers": twoTiers})})
		s.Update(s.subscribe(coffee, tea), fields{"description": "=HYPERLINK(\"x\")\nsecond line", "reference": "same", "credit_amount_cents": 5000, "time_zone": "Asia/Tokyo"})
		s.Update(s.subscribe(planned("BOX", 15)), fields{"reference": "same", "pause_at": "2027-05-01", "resume_at": "2027-06-15", "runs_remaining": 5})
		s.Update(s.subscribe(tea), fields{"_cancel": true})
		s.Update(s.subscribe(tea), fields{"_suspend": true})
		s.advanceTo("2027-03-01")
		future := func(s *shop) (all []string) {
			for _, sub := range s.Get("/api/order_subscriptions").Data {
				runs := s.of(sub, "upcoming_runs")
				all = append(all, fmt.Sprint(sub.Text("status"), sub.Text("description"), column(runs, "run_at"), column(runs, "total_amount_with_taxes_cents")))
			}
			return all
		}
		want, csv := future(s), s.succeed("export", "order_subscriptions")
		mentions(t, csv, `"'=HYPERLINK(""x"")`)
		mentions(t, s.succeed("import", s.file(csv)), "Made 0 subscriptions")
		for _, file := range []string{csv, s.download(s.Create("exports", fields{"resource_type": "order_subscriptions", "format": "jsonl"}).Text("attachment_url"))} {
			other := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-03-01")
			g := other.takeCards()
			other.succeed("import", other.file(file))
			equal(t, "the future", future(other), want)
			s.fail("of the same customer", "import", s.file(other.succeed("export", "order_subscriptions")))
			other.advanceTo("2027-04-01")
			equal(t, "charges", g.moved(), words("authorize:card-a:15000"))
		}

		targets := s.Create("exports", fields{"resource_type": "orders", "filters": fields{"order_subscription_id_present": true, "status_in": words("placed draft")}})
		equal(t, "lines", strings.Count(s.download(targets.Text("attachment_url")), "\n"), 3)
		equal(t, "by the command", strings.Count(s.succeed("export", "orders", "--format", "jsonl", "--filter", "payment_status_eq=free"), "\n"), 1)
		refused(t, s.post("exports", fields{"resource_type": "orders", "filters": fields{"colour_eq": "red"}}), 422, "not a filter")
		refused(t, s.guest().get("/api/exports/skus.csv"), 401)
		app := s.Create("applications", fields{"name": "BI", "kind": "integration", "role": "read_only"})
		reader := s.signIn(fields{"grant_type": "client_credentials", "client_id": app.Text("client_id"), "client_secret": app.Text("client_secret")})
		read := reader.download(s.url + "/api/exports/order_subscriptions.csv?sort=-number")
		equal(t, "a reader sees rows, and tokens", []bool{strings.Contains(read, "ada@"), strings.Contains(read, "card-a")}, []bool{true, false})
	})
}
