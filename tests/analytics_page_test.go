package tests

import (
	"html"
	"regexp"
	"strings"
	"testing"
)

var (
	htmlMarkup = regexp.MustCompile(`<[^>]*>`)
	figureRows = regexp.MustCompile(`<tr><th scope="row">.*</tr>`)
)

// analytics returns the page, with a query.
func (s *shop) analytics(query string) webPage {
	s.t.Helper()
	page := s.staff(adminID, adminSecret).get(s.url + "/admin/analytics" + query)
	equal(s.t, "status of the analytics", page.status, 200)
	return page
}

func withoutMarkup(text string) string {
	return strings.Join(strings.Fields(html.UnescapeString(htmlMarkup.ReplaceAllString(text, " "))), " ")
}

// figures returns the rows of the table with a title, with a bar between their cells.
func (p webPage) figures(title string) (rows []string) {
	_, table, _ := strings.Cut(p.body, `aria-label="`+title+`"`)
	table, _, _ = strings.Cut(table, "</table>")
	for _, row := range figureRows.FindAllString(table, -1) {
		rows = append(rows, strings.TrimRight(withoutMarkup(strings.ReplaceAll(row, "<td", "|<td")), "| "))
	}
	return rows
}

func TestALargeShopsAnalyticsAreWorkedOutInTheBackground(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Sell(s.Market, coffee)
		s.importMany(1001, "monthly", "COFFEE")
		admin := s.staff(adminID, adminSecret)
		var page webPage
		eventually(t, "the figures are ready", func() bool {
			page = admin.get(s.url + "/admin/analytics")
			return page.header.Get("Refresh") == ""
		})
		mentions(t, page.body, "As of 1 Jan 2027, 00:00 UTC")
		equal(t, "revenue", page.figures("Revenue by month"), []string{"Jan 2027 | $0.00 | +$15,015.00 $15,015.00 imported | $0.00 | $0.00 | $0.00 | $15,015.00"})
	})
}

func TestAMerchantReadsTheAnalytics(t *testing.T) {
	t.Parallel()
	b, s := openBrowser(t), openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
	b.signIn(s)
	b.click("Analytics")
	b.sees("Your figures begin with the first payment")
	b.inspect("analytics-empty")

	s.subscribe(coffee)
	b.click("Analytics")
	b.sees("Paid recurring revenue $15.00", "No one has cancelled", "No renewal was declined")
	b.inspect("analytics-first-day")

	g := s.takeCards()
	s.subscribe(coffee)
	s.Update(s.subscribe(coffee), fields{"_cancel": true, "cancellation_reason": "<b>Too</b> " + strings.Repeat("dear", 40)})
	g.decline("card-a", "insufficient_funds")
	s.advanceTo("2027-03-10")
	b.click("Analytics")
	b.sees("<b>Too</b> deardear", "0 of 1 declined renewal")
	b.inspect("analytics-long-reason")

	s.advanceTo("2029-02-10")
	b.click("Analytics")
	b.click("24 months")
	b.sees("No subscription began in these months")
	b.inspect("analytics-two-years")
}
