package catalogue

import (
	"testing"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func TestMain(m *testing.M) { ct.Main(m) }

func TestWhichPlanASKUIsBoughtOn(t *testing.T) {
	type plan = resources.Plan
	for _, row := range []struct {
		story     string
		arrange   func(older, newer *plan)
		frequency string
		want      []string
	}{
		{"of two alike, the older", func(_, _ *plan) {}, "monthly", []string{"1-older", "2-newer"}},
		{"the one that leads to the other", func(older, newer *plan) { newer.NextID = older.ID }, "monthly", []string{"2-newer"}},
		{"an add-on comes last", func(older, newer *plan) { newer.AddOnIDs = []string{older.ID} }, "monthly", []string{"2-newer", "1-older"}},
		{"not one of another market", func(older, _ *plan) { older.MarketID = "eu" }, "monthly", []string{"2-newer"}},
		{"not one of another frequency", func(older, _ *plan) { older.Frequency = "weekly" }, "monthly", []string{"2-newer"}},
		{"the frequency may be spelt another way", func(older, _ *plan) { older.Frequency = "weekly" }, "1 week", []string{"1-older"}},
		{"without a frequency, any", func(older, _ *plan) { older.Frequency = "weekly" }, "", []string{"1-older", "2-newer"}},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			row.arrange(shop.Plan("1-older", shop.Coffee, 1000), shop.Plan("2-newer", shop.Coffee, 1200))
			ct.Want(t, "plans", schema.IDsOf(PlansFor(shop.Begin(), "coffee", "us", row.frequency)), row.want)
		})
	}
}

func TestAPlanWithoutAPriceTakesTheCatalogues(t *testing.T) {
	shop := ct.NewShop(t)
	plan := shop.Plan("plan", shop.Coffee, 0)
	plan.Unit = nil
	terms, err := TermsOf(shop.Begin(), plan)
	ct.Must(t, err)
	ct.Want(t, "price", terms.Unit, 1500)
}

func TestASubscriberPassesOverAnIntroductoryOffer(t *testing.T) {
	for _, row := range []struct {
		story string
		next  func(*resources.Plan)
		want  string
	}{
		{"to the regular plan", func(*resources.Plan) {}, "regular"},
		{"but not to another frequency", func(p *resources.Plan) { p.Frequency = "yearly" }, "intro"},
		{"nor to another product", func(p *resources.Plan) { p.SKUID = "tea" }, "intro"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.SKU("TEA", 900)
			intro := shop.Plan("intro", shop.Coffee, 500)
			intro.NextID = "regular"
			row.next(shop.Plan("regular", shop.Coffee, 1200))
			terms, err := RegularTerms(shop.Begin(), intro)
			ct.Must(t, err)
			ct.Want(t, "plan", terms.PlanID, row.want)
		})
	}
}

func TestAPlanMustFitThoseThatItNames(t *testing.T) {
	for _, row := range []struct {
		story   string
		arrange func(plan, other *resources.Plan)
		want    string
	}{
		{"it leads to another", func(p, _ *resources.Plan) { p.NextID = "other" }, ""},
		{"that one leads back", func(p, o *resources.Plan) { p.NextID, o.NextID = "other", "plan" }, "next_plan - would make a loop"},
		{"that one is sold elsewhere", func(p, o *resources.Plan) { p.NextID, o.MarketID = "other", "eu" }, "next_plan - is a plan of another market"},
		{"it offers an add-on", func(p, _ *resources.Plan) { p.AddOnIDs = []string{"other"} }, ""},
		{"the add-on is weekly", func(p, o *resources.Plan) { p.AddOnIDs, o.Frequency = []string{"other"}, "weekly" }, "add_on_plans - must be other plans"},
		{"it is its own add-on", func(p, _ *resources.Plan) { p.AddOnIDs = []string{"plan"} }, "add_on_plans - must be other plans"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			plan := shop.Plan("plan", shop.Coffee, 1000)
			row.arrange(plan, shop.Plan("other", shop.Coffee, 1200))
			c := shop.Begin()
			ct.WantRefusal(t, SavePlan(c, ct.In(c, plan), change.NewEdit(resources.Plans, "plan", nil)), row.want)
		})
	}
}
