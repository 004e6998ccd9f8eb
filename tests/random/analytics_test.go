package random

import (
	"html"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	figureRow  = regexp.MustCompile(`<tr><th scope="row">.*</tr>`)
	figureCell = regexp.MustCompile(`<td[^>]*>([^<]*)`)
	nonDigits  = regexp.MustCompile(`\D`)
)

// checkAnalytics holds that each month starts as the last one ended, and that its parts lead from there to its own end.
func (g *game) checkAnalytics() {
	const monthsShown = 24
	page := g.dashboardPage("/admin/analytics?months=" + strconv.Itoa(monthsShown))
	months, counts := g.figures(page, "Revenue by month"), g.figures(page, "Subscriptions by month")
	var revenue, subscriptions, begun int64
	whole := g.now.Before(instant(g.merchant.One("/api/orders"), "created_at").AddDate(0, monthsShown-2, 0))
	if !whole && len(months) > 0 {
		revenue, subscriptions = months[0][0], counts[0][0]
	}
	for _, row := range months {
		start, added, expanded, reduced, lost, end := row[0], row[1], row[2], row[3], row[4], row[5]
		if start != revenue || start+added+expanded-reduced-lost != end {
			g.t.Fatalf("after %d, this month's revenue does not add up: %v", revenue, row)
		}
		revenue = end
		g.seen[aMonthOfRevenue]++
	}
	for _, row := range counts {
		start, added, lost, end := row[0], row[1], row[2]+row[3]+row[4], row[5]
		if start != subscriptions || start+added-lost != end {
			g.t.Fatalf("after %d, this month's subscriptions do not add up: %v", subscriptions, row)
		}
		subscriptions = end
	}
	for _, row := range g.figures(page, "Retention by cohort") {
		begun += row[0]
	}
	made := int64(len(g.merchant.Get("/api/order_subscriptions?page[size]=200").Data))
	if whole && subscriptions > begun || begun > made || subscriptions == 0 && revenue > 0 {
		g.t.Fatalf("of %d subscriptions, %d are in cohorts, and %d are left with %d a month", made, begun, subscriptions, revenue)
	}
}

// figures returns the numbers in each row of a table, from its last row to its first. Amounts are in cents, and have no sign.
func (g *game) figures(page, title string) (rows [][]int64) {
	_, table, _ := strings.Cut(page, `aria-label="`+title+`"`)
	table, _, _ = strings.Cut(table, "</table>")
	for _, text := range slices.Backward(figureRow.FindAllString(table, -1)) {
		var row []int64
		for _, cell := range figureCell.FindAllStringSubmatch(text, -1) {
			n, err := strconv.ParseInt("0"+nonDigits.ReplaceAllString(html.UnescapeString(cell[1]), ""), 10, 64)
			g.must(err)
			row = append(row, n)
		}
		rows = append(rows, row)
	}
	return rows
}

// dashboardPage signs in as the admin, and goes on to a page.
func (g *game) dashboardPage(path string) string {
	jar, err := cookiejar.New(nil)
	g.must(err)
	form := url.Values{"client_id": {adminID}, "client_secret": {adminSecret}}
	request, err := http.NewRequestWithContext(g.t.Context(), http.MethodPost, g.merchant.Client.URL+"/admin/sign-in?next="+url.QueryEscape(path), strings.NewReader(form.Encode()))
	g.must(err)
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	response, err := (&http.Client{Jar: jar}).Do(request)
	g.must(err)
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(response.Body)
	g.must(err)
	if response.StatusCode != http.StatusOK || response.Request.URL.RequestURI() != path {
		g.t.Fatalf("%s led to a %d at %s", path, response.StatusCode, response.Request.URL)
	}
	return string(body)
}
