package tests

import (
	"fmt"
	"net/url"
	"strings"
	"testing"
)

func TestFilters(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		for i, sku := range []fields{
			{"code": "A", "name": ".*", "description": "Café 100%", "do_not_ship": true, "metadata": fields{"tier": "gold", "n": 1}},
			{"code": "B", "name": "a+b@x.test", "description": "CAFÉ_x", "metadata": fields{"tier": "iron"}},
			{"code": "C", "name": `{"$ne":1}`},
			{"code": "D", "name": "aab@x.test", "description": "tea"},
		} {
			s.advanceTo(fmt.Sprintf("2027-01-0%d", i+1))
			if created := s.Create("skus", sku); i < 3 {
				s.Create("prices", fields{"sku": created, "price_list": s.PriceList, "amount_cents": 100 * (i + 1)})
			}
		}
		for filter, want := range map[string]string{
			"name_eq=.*": "A", "name_cont=.*": "A", "name_matches=.*": "A", "name_eq=a+b@x.test": "B", "name_i_cont=A+B": "B",
			`name_eq={"$ne":1}`: "C", `name_start={"$`: "C", `code_eq={"$ne":1}`: "", "name_eq=' OR 1=1 --": "",
			"description_not_eq=tea": "AB", "description_not_eq_or_null=tea": "ABC", "description_eq_or_null=tea": "CD",
			"code_in=A,C,Z": "AC", "code_in=": "", "description_not_in=tea": "AB",
			"description_in_or_null=tea,x": "CD", "description_not_in_or_null=tea,x": "ABC",
			"created_at_lt=2027-01-02": "A", "created_at_lteq=2027-01-02": "AB",
			"created_at_gt=2027-01-03T01:00:00+02:00": "CD", "created_at_gteq=2027-01-04": "D",
			"description_matches=C%x": "B", "description_matches=te_": "", "description_does_not_match=C%": "D",
			"description_start=Caf": "A", "description_not_start=Caf": "BD", "description_end=%": "A", "description_not_end=%": "BD",
			"description_cont=_": "B", "description_not_cont=_": "AD", "description_i_cont=café": "AB", "description_not_i_cont=café": "D",
			"description_null=true": "C", "description_null=false": "ABD", "description_not_null=true": "ABD",
			"description_present=1": "ABD", "description_blank=true": "C",
			"do_not_ship_true=true": "A", "do_not_ship_false=true": "BCD", "do_not_ship_true=false": "BCD", "do_not_ship_eq=true": "A",
			`metadata_jcont={"tier":"gold"}`: "A", `metadata_jcont={"tier":{"$ne":1}}`: "", "metadata_jcont={}": "ABCD", "metadata_present=true": "AB",
			"code_eq_any=A,D": "AD", "name_cont_all=a,+": "B", "code_not_eq_all=A,B": "CD", "name_or_description_cont=te": "BD",
			"prices_amount_cents_gt=100": "BC", "prices_price_list_currency_code_eq=usd": "ABC", "prices_id_null=true": "D",
			"code_or_prices_sku_code_eq=D": "D",
		} {
			name, value, _ := strings.Cut(filter, "=")
			found := s.Get("/api/skus?filter[q][" + name + "]=" + url.QueryEscape(value)).Data
			equal(t, filter, strings.Join(column(found, "code"), ""), want)
		}
		equal(t, "two filters", s.count("/api/skus?filter[q][code_not_eq]=A&filter[q][description_present]=true"), 2)

		for query, want := range map[string][]string{
			"filter[q][cdoe_eq]=A":                            {"FILTER_NOT_ALLOWED", `"code_eq"`},
			"filter[q][created_at_gt]=yesterday":              {"FILTER_NOT_ALLOWED", "such as 2027-01-31"},
			"filter[q][created_at_cont]=2027":                 {"is not text"},
			"filter[q][metadata_jcont]={":                     {"valid JSON"},
			"filter[code]=A":                                  {"filter[q]"},
			strings.Repeat("filter[q][code_eq]=A&", 51):       {"at most 50"},
			"sort=namee":                                      {"INVALID_SORT_CRITERIA", `"name"`},
			"include=price":                                   {"INVALID_INCLUDE", `"prices"`},
			"include=prices.sku.prices.sku.prices":            {"limit is 4"},
			"fields[skus]=cod":                                {"INVALID_FIELD", `"code"`},
			"page[size]=201":                                  {"INVALID_PAGE_VALUE", "1 to 200"},
			"page[number]=0":                                  {"INVALID_PAGE_VALUE"},
			"page[after]=x":                                   {"links.next"},
			"page[after]=&page[number]=2":                     {"together"},
			"includes=prices":                                 {"PARAM_NOT_ALLOWED", `"include"`},
			"filter[q][prices_price_list_prices_sku_id_eq]=%": {"percent-encode"},
		} {
			refused(t, s.get("/api/skus?"+query), 400, want...)
		}
		refused(t, s.get("/api/customers?filter[q][password_hash_start]=$"), 400, "FILTER_NOT_ALLOWED")
	})
}

func TestPagesNeverRepeatOrDropARow(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		for i, description := range []string{"b", "", "a", "b", "", "b", "a", "b", "", "b", "b"} {
			s.Create("skus", fields{"code": string(rune('A' + i)), "name": "Same", "description": description})
		}
		walk := func(path string) (codes string) {
			for path != "" {
				page := s.Get(strings.TrimPrefix(path, s.url))
				codes, path = codes+strings.Join(column(page.Data, "code"), ""), page.Links["next"]
			}
			return codes
		}
		for sort, want := range map[string]string{
			"": "ABCDEFGHIJK", "name": "ABCDEFGHIJK", "-created_at": "KJIHGFEDCBA",
			"description": "BEICGADFHJK", "-description,code": "ADFHJKCGBEI",
		} {
			equal(t, "numbered pages by "+sort, walk("/api/skus?page[size]=2&sort="+sort), want)
			equal(t, "a walk by "+sort, walk("/api/skus?page[size]=2&page[after]=&sort="+sort), want)
		}
		first := s.Get("/api/skus")
		equal(t, "the first page", fmt.Sprint(len(first.Data), first.Meta), "10 map[page_count:2 record_count:11]")
		last := s.Get(strings.TrimPrefix(first.Links["last"], s.url))
		equal(t, "the way back", last.Links["prev"], first.Links["first"])
		equal(t, "beyond the end", fmt.Sprint(s.Get("/api/skus?page[number]=9").Meta), "map[page_count:2 record_count:11]")

		start := s.Get("/api/skus?page[after]=&page[size]=3")
		equal(t, "counts on a walk", start.Meta, nil)
		refused(t, s.delete(start.Data[2]), 204)
		equal(t, "a walk past a deleted row", walk(start.Links["next"]), "DEFGHIJK")
	})
}
