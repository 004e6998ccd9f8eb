package tests

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"net/http"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"rondo/fixtures"
)

// inQuickShops is onBothStores for a server whose memory is looked at, which the race detector would multiply.
func inQuickShops(t *testing.T, scenario func(*testing.T, *shop)) {
	onBothSites(t, func(t *testing.T, s *site) {
		s.quickServer = true
		scenario(t, openShop(s, "2027-01-01"))
	})
}

func (s *shop) wantServerWithin256MiB() {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", s.server.PID()))
	if err != nil {
		return // Only Linux says.
	}
	peak, err := strconv.Atoi(string(regexp.MustCompile(`VmHWM:\s+(\d+)`).FindSubmatch(status)[1]))
	must(s.t, err)
	if peak > 256<<10 {
		s.t.Errorf("the server has taken %d MiB", peak>>10)
	}
}

func metadataOf(size int) fields { return fields{"a": strings.Repeat("x", size-len(`{"a":""}`))} }

// unchecked leaves out the check against the OpenAPI description, which is slow on megabytes.
func (u *user) unchecked() *user {
	client := *u.Client
	client.HTTP = http.DefaultClient
	return newUser(u.t, &client)
}

func TestAShopperHasASmallerAllowanceOfMetadata(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		guest := s.guest()
		cart := guest.Create("orders", fields{"metadata": metadataOf(16384)})
		refused(t, guest.patch(cart, fields{"metadata": metadataOf(16385)}), 422, "the limit for a storefront is 16384")

		s.Update(cart, fields{"metadata": metadataOf(20000)})
		guest.Update(cart, fields{"reference": "mine"})
		guest.Update(cart, fields{"metadata": metadataOf(20000)})
		refused(t, guest.patch(cart, fields{"metadata": metadataOf(20001)}), 422, "16384")
	})
}

func TestLargeAnswersHaveABudgetAndTakeTurns(t *testing.T) {
	inQuickShops(t, func(t *testing.T, s *shop) {
		admin := s.unchecked()
		ada := admin.Create("customers", fields{"email": "ada@example.com"})
		for range 520 {
			cart := fields{"metadata": metadataOf(65536), "customer": ada, "market": s.Market.Market}
			admin.Call(http.MethodPost, "/api/orders?fields[orders]=number", fixtures.Body("orders", "", cart))
		}
		together(10, func(int) {
			reply := admin.get("/api/customers?include=orders")
			if reply.Status != http.StatusServiceUnavailable || reply.Header.Get("Retry-After") == "" {
				refused(t, reply, 413, "limit of 32 MiB")
			}
		})
		equal(t, "a page of them", len(admin.Get(ada.Path()+"/orders?page[size]=40").Data), 40)

		saved := admin.withHeader("Idempotency-Key", "k").Call(http.MethodPatch, ada.Path()+"?include=orders", fixtures.Body("customers", ada.ID, fields{"reference": "A"}))
		has(t, saved.Data[0], "reference=A")
		mentions(t, fmt.Sprint(saved.Meta["detail"]), "limit of 32 MiB")

		lines := strings.Split(admin.download(s.url+"/api/exports/orders.jsonl"), "\n")
		ids := map[string]bool{}
		for _, line := range lines[:len(lines)-1] {
			ids[line[:40]] = true
		}
		equal(t, "exported lines, and different ones", []int{len(lines) - 1, len(ids)}, []int{520, 520})
		s.wantServerWithin256MiB()
	})
}

func TestImportsAtOnceStayWithinTheirLimits(t *testing.T) {
	var workbook bytes.Buffer
	original := sample(t, "xlsx")
	parts, err := zip.NewReader(strings.NewReader(original), int64(len(original)))
	must(t, err)
	w := zip.NewWriter(&workbook)
	for _, part := range parts.File {
		if part.Name != "xl/styles.xml" {
			must(t, w.Copy(part))
		}
	}
	styles, err := w.Create("xl/styles.xml")
	must(t, err)
	_, err = io.WriteString(styles, "<styleSheet><cellXfs>"+strings.Repeat("<xf/>", 500_000)+"</cellXfs></styleSheet>")
	must(t, err)
	must(t, w.Close())

	inQuickShops(t, func(t *testing.T, s *shop) {
		admin := s.unchecked()
		together(20, func(i int) {
			given, want := fields{"format": "xlsx", "inputs": base64.StdEncoding.EncodeToString(workbook.Bytes())}, "limit of 100000 styles"
			if i%2 == 0 {
				given, want = fields{"inputs": "reference,customer_email\n" + strings.Repeat(",", 1_000_000)}, "limit of 1000 columns"
			}
			given["resource_type"] = "order_subscriptions"
			reply := admin.post("imports", given)
			if reply.Status != http.StatusServiceUnavailable || reply.Header.Get("Retry-After") == "" {
				refused(t, reply, 422, want)
			}
		})
		s.wantServerWithin256MiB()
		const head = "reference,customer_email,frequency,next_run_at,sku_code,quantity\n"
		s.fail("limit of a subscription", "import", s.file(head+strings.Repeat("A,a@example.com,monthly,2031-03-01,TEA,1\n", 1001)))
	})
}

func TestACustomerCannotMakeSubscriptionsWithoutEnd(t *testing.T) {
	onBothSites(t, func(t *testing.T, site *site) {
		site.quickServer = true
		s := openShop(site, "2027-01-01")
		s.Sell(s.Market, coffee)
		ada, record := s.customer("ada@example.com")
		rows := "reference,customer_email,frequency,next_run_at,sku_code,quantity\n"
		for i := range 999 {
			rows += fmt.Sprintf("%d,ada@example.com,monthly,2027-06-01,%s,1\n", i, coffee.Code)
		}
		has(t, s.Create("imports", fields{"resource_type": "order_subscriptions", "inputs": rows}), "processed_count=999")
		another := fields{"market": s.Market.Market, "customer": record, "frequency": "monthly"}
		ada.Create("order_subscriptions", another)
		refused(t, ada.post("order_subscriptions", another), 422, "limit of 1000")
		s.Create("order_subscriptions", another)
	})
}
