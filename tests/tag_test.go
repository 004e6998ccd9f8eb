package tests

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
)

func TestAMerchantTagsAndFilters(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		tagged, plain := s.subscribe(coffee), s.subscribe(coffee)
		order, customer := s.One(tagged.Path()+"/source_order"), s.One(tagged.Path()+"/customer")
		vip := s.Create("tags", fields{"name": " VIP "})
		has(t, vip, "name=vip")
		refused(t, s.post("tags", fields{"name": "Vip"}), 422, "already been taken")
		refused(t, s.post("tags", fields{"name": "a,b"}), 422, "comma")
		set := func(r *resource, linkages string) int {
			return s.do(http.MethodPatch, r.Path(), fmt.Sprintf(`{"data":{"type":%q,"id":%q,"relationships":{"tags":{"data":[%s]}}}}`, r.Type, r.ID, linkages)).Status
		}
		for _, r := range []*resource{tagged, order, customer} {
			equal(t, "status", set(r, `{"type":"tags","id":"`+vip.ID+`"}`), 200)
			s.Update(r, fields{"_add_tags": "Wholesale, gift,vip", "_remove_tags": "gift,unknown"})
			equal(t, "tags of "+r.Type, column(s.Get(r.Path()+"?include=tags").Included, "name"), words("vip wholesale"))
			for _, filter := range []string{"tags_name_eq]=VIP", "tags_id_in]=none," + vip.ID, "tags_name_start]=whole", "tags_id_null]=false"} {
				equal(t, filter, s.Get("/api/" + r.Type + "?filter[q][" + filter).Data[0].ID, r.ID)
				equal(t, "count by "+filter, s.count("/api/"+r.Type+"?filter[q]["+filter), 1)
			}
		}
		equal(t, "the one without tags", s.One("/api/order_subscriptions?filter[q][tags_id_null]=true").ID, plain.ID)
		equal(t, "by their customer's tag", s.count("/api/order_subscriptions?filter[q][customer_tags_name_eq]=vip"), 2)
		s.Update(customer, fields{"_add_tags": "vip"})
		equal(t, "history", s.history(customer), words("create tagged tagged"))
		equal(t, "status for a tag that is none", set(plain, `{"type":"tags","id":"none"}`), 404)
		refused(t, s.patch(plain, fields{"_add_tags": strings.Repeat("x", 51)}), 422, "too long")
		var many []string
		for i := range 51 {
			many = append(many, fmt.Sprint("t", i))
		}
		refused(t, s.patch(plain, fields{"_add_tags": strings.Join(many, ",")}), 422, "at most 50")
		equal(t, "tags after those refusals", s.count("/api/tags"), 2)

		refused(t, s.delete(vip), 204)
		equal(t, "what is left", column(s.of(s.Update(tagged, fields{"_cancel": true}), "tags"), "name"), words("wholesale"))
		equal(t, "status", set(order, ""), 200)
		equal(t, "tags of the order", len(s.of(order, "tags")), 0)

		admin, page := s.staff(adminID, adminSecret), s.url+"/admin/subscriptions/"+tagged.ID
		form := admin.get(page).form(t, "_add_tags")
		form.Del("tags_id")
		form.Set("_add_tags", "late, <b>")
		mentions(t, admin.send(page, form).body, "late, &lt;b&gt;")
		equal(t, "tags from the dashboard", column(s.of(tagged, "tags"), "name"), words("late <b>"))
	})
}
