package web

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
)

// answersForm edits those of the plan's fields that a customer may. It is nil if there are none.
func (v *visit) answersForm(item service.Shown) *form {
	f := v.form("answers", v.say("Save"), item.SubscriptionItem)
	var asked []resources.PlanField
	for _, field := range item.Plan().Fields {
		if field.CanBeEdited() {
			asked = append(asked, field)
			f.add(answerInput(planAnswer+field.Name, field, field.ValueIn(item.Metadata)))
		}
	}
	if asked == nil {
		return f.withdraw()
	}
	f.do = func(edit service.Edit) (schema.Record, error) {
		f.answered(&edit, "metadata", planAnswer, item.Metadata, asked)
		return v.save(edit)
	}
	return f
}

// askAnswers asks, by the page's address, for the fields of a new plan that an item has no good answer to.
func (v *visit) askAnswers(p proposal, page *review, plan resources.PlanTerms, metadata schema.Object) {
	answers := map[string]string{}
	for _, field := range plan.Fields {
		if known := field.ValueIn(metadata); known != "" && field.Fault(known) == "" {
			continue
		}
		in := answerInput(planAnswer+field.Name, field, v.param(planAnswer+field.Name))
		page.Questions, answers[field.Name] = append(page.Questions, in), in.Value
		if fault := field.Fault(in.Value); fault != "" {
			page.Problems, in.Invalid = append(page.Problems, v.sentence(problem.Invalid(in.Name, "%s", fault), in.Label)), true
		}
	}
	if len(answers) > 0 {
		p.set("metadata", string(resources.WithAnswers(metadata, answers)))
	}
}
