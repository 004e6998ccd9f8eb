package web

import (
	"rondo/resources/locale"
	"rondo/resources/problem"
)

// inOwnWords is the Pointer of a problem that a page has worded for its visitor. A page has no other use for a pointer.
const inOwnWords = "#worded"

// refusal is a page's own reason for refusing a form, as a whole sentence. It is shown as it is.
func (v *visit) refusal(phrase locale.Phrase, values ...any) *problem.Problem {
	return problem.New(problem.Validation, "%s", v.say(phrase, values...)).Under(inOwnWords)
}

// sentence says a problem to the visitor. The label, if there is one, is that of the input at fault.
func (v *visit) sentence(p *problem.Problem, label string) string {
	if p.Pointer == inOwnWords {
		return p.Detail
	}
	return sentence(p, label)
}

func (v *visit) sentences(problems problem.List) []string {
	return pluck(problems, func(p *problem.Problem) string { return v.sentence(p, "") })
}
