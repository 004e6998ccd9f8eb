package web

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/pricing"
	"rondo/resources/problem"
)

func askPlanAddOns(f *form, p *resources.Plan, others []option) {
	if len(others) == 0 {
		return
	}
	var rows [][]string
	for _, id := range p.AddOnIDs {
		if slices.ContainsFunc(others, func(o option) bool { return o.Value == id }) {
			rows = append(rows, []string{id})
		}
	}
	f.fold("Add-ons", len(rows) > 0).own(rowsInput("add_on_plans", "Add-ons", "Plans of the same frequency that go with this one. An add-on can no longer be bought by itself.", rows,
		&input{Name: "plan", Label: "Plan", Type: "select", Options: append([]option{{"", "None"}}, others...)}))
	f.step(func(d *draft) {
		if f.touched("add_on_plans") {
			ids := pluck(d.rows("add_on_plans"), func(row []string) string { return row[0] })
			putList(d, "add_on_plans_id", slices.Compact(slices.Sorted(slices.Values(ids))))
		}
	})
}

func askPlanTiers(f *form, p *resources.Plan) {
	var rows [][]string
	for _, tier := range p.Tiers {
		rows = append(rows, []string{digitsOf(tier.UpTo), money.Plain(*tier.Unit, p.CurrencyCode)})
	}
	f.fold("Price by quantity or usage", p.PricingModel != pricing.PerUnit || p.FreeQuantity > 0 || p.Metered || p.PerUser > 0).picks("pricing_model", "How the quantity is priced",
		choice{pricing.PerUnit, "Each unit at the price", "Three cost three times as much as one."},
		choice{pricing.Flat, "One price for any quantity", "Three cost the same as one."},
		choice{pricing.Volume, "Tiers: all units at the tier reached", "With 10 at $1.00 and the rest at $0.80, 15 cost $12.00."},
		choice{pricing.Graduated, "Tiers: each unit at its own tier", "With 10 at $1.00 and the rest at $0.80, 15 cost $14.00."}).
		own(rowsInput("tiers", "Tiers", "Leave “Up to” empty in the last, which takes all the rest. Save to get more rows.", rows,
			&input{Name: "up_to", Label: "Up to", Type: "number"}, amountInput("price", "Each", "", nil, p.CurrencyCode))).
		asks("free_quantity", "Free units", "The first so many cost nothing, where each unit is at the price.").
		asks("metered", "Bill by usage", "The quantity is what your own system reports through the API since the last renewal.").
		asks("usage_url", "Ask this URL for the usage", "Optional. Your own endpoint, which Rondo asks before each bill. Without an answer, the bill waits.").
		own(amountInput("per_user_amount_cents", "Price for each user", "Added to each order, times the number of users on the customer’s page.", unlessZero(p.PerUser), p.CurrencyCode))
	f.step(func(d *draft) {
		if f.touched("per_user_amount_cents") {
			d.put("per_user_amount_cents", d.number("per_user_amount_cents", amountIn(p.CurrencyCode)))
		}
		model := f.typed("pricing_model")
		switch {
		case !f.touched("pricing_model", "tiers"):
		case !asksTiers(f):
			d.put("tiers", nil)
		case f.typed("tiers") == "":
			d.refuse("tiers", "fill in at least one")
		default:
			putList(d, "tiers", readTiers(d, p.CurrencyCode))
		}
		if model != pricing.PerUnit && strings.Trim(f.typed("free_quantity"), "0") != "" {
			d.refuse("free_quantity", "go only with each unit at the price")
		}
	})
}

// asksTiers reports whether the post prices by tiers. The page shows their rows only then.
func asksTiers(f *form) bool { return pricing.Scale{Model: f.typed("pricing_model")}.Tiered() }

func readTiers(d *draft, currency string) (tiers []pricing.Tier) {
	rows, below := d.rows("tiers"), int64(0)
	for i, row := range rows {
		unit, err := amountIn(currency)(row[1])
		if err != nil {
			d.refuse("tiers", "the price in row %d %v", i+1, err)
		}
		tiers = append(tiers, pricing.Tier{Unit: &unit})
		if i == len(rows)-1 {
			if row[0] != "" {
				d.refuse("tiers", "add a last row with “Up to” empty, for the price of all the rest")
			}
			break
		}
		upTo, err := wholeFrom(below+1, math.MaxInt64)(row[0])
		if err != nil {
			d.refuse("tiers", "“Up to” in row %d must be a whole number above %d", i+1, below)
		}
		tiers[i].UpTo, below = &upTo, upTo
	}
	return tiers
}

func askPlanQuestions(f *form, p *resources.Plan) {
	askQuestions(f.fold("Questions for the subscriber", len(p.Fields) > 0), p.Fields, "Asked at the checkout, such as a name for the label.")
}

// askQuestions edits the fields of a plan or a payment method.
func askQuestions(f *form, fields []resources.PlanField, about string) {
	var rows [][]string
	for _, q := range fields {
		rows = append(rows, []string{cmp.Or(q.Label, q.Name), q.Name, q.Pattern, tickOf(q.Required), tickOf(!q.CanBeEdited()), string(q.Type)})
	}
	types := []option{{"", "Text"}}
	for _, t := range resources.FieldTypes[1:] {
		types = append(types, option{string(t), capital(string(t))})
	}
	const hint = " The key is what the API calls the answer, and a pattern is a regular expression that it must match. Both may be left empty."
	f.own(rowsInput("fields", "Questions", about+hint, rows,
		&input{Name: "label", Label: "Question", Type: "text"}, &input{Name: "name", Label: "Key", Type: "text"}, &input{Name: "pattern", Label: "Pattern", Type: "text"},
		&input{Name: "required", Label: "Required", Type: "checkbox"}, &input{Name: "locked", Label: "Only you can change it", Type: "checkbox"},
		&input{Name: "type", Label: "Answer", Type: "select", Options: types}))
	f.step(func(d *draft) {
		if f.touched("fields") {
			putList(d, "fields", readQuestions(d))
		}
	})
}

func readQuestions(d *draft) (questions []resources.PlanField) {
	for i, row := range d.rows("fields") {
		q := resources.PlanField{Label: row[0], Name: row[1], Pattern: row[2], Required: row[3] != "", Type: resources.FieldType(row[5])}
		if q.Name == "" {
			q.Name = strings.ToLower(strings.ReplaceAll(resources.CodeOf(q.Label), "-", "_"))
		}
		if row[4] != "" {
			q.Editable = new(false)
		}
		if row[0] == "" && row[1] == "" {
			d.refuse("fields", "row %d needs a question", i+1)
		}
		if slices.ContainsFunc(questions, func(earlier resources.PlanField) bool { return earlier.Name == q.Name }) {
			d.refuse("fields", "two have the key %q; give each its own", problem.Clip(q.Name))
		}
		questions = append(questions, q)
	}
	return questions
}
