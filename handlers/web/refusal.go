package web

import (
	"cmp"
	"regexp"
	"slices"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/problem"
)

// inOwnWords is the Pointer of a problem that a page has worded for its visitor. A page has no other use for a pointer.
const inOwnWords = "#worded"

// refusal is a page's own reason for refusing a form, as a whole sentence. It is shown as it is.
func (v *visit) refusal(phrase locale.Phrase) *problem.Problem {
	return problem.New(problem.Validation, "%s", v.say(phrase)).Under(inOwnWords)
}

// sentence says a problem to the visitor: to staff as the API does, and to a customer in everyday words of their language.
// The label, if there is one, is that of the input at fault.
func (v *visit) sentence(p *problem.Problem, label string) string {
	switch {
	case p.Pointer == inOwnWords:
		return p.Detail
	case v.Area == dashboard:
		return sentence(p, label)
	}
	label = cmp.Or(label, v.customerLabel(p.Field))
	if phrase, values := recognise(p.Detail); phrase != "" {
		values["label"] = cmp.Or(values["label"], label, labelOf(p.Field))
		return v.Lang.SayWith(phrase, localised(v.Lang, values))
	}
	if code := declineCode.FindStringSubmatch(p.Detail); code != nil && slices.Contains(charging, p.Field) {
		return v.say(cmp.Or(declineWords[code[1]], declineWords[""]))
	}
	// The name of a field that the customer was not asked for would mean nothing to them.
	reason := sentence(&problem.Problem{Detail: p.Detail}, label)
	if v.Lang.IsEnglish() {
		return reason
	}
	return v.say("That could not be done. The reason: {reason}", reason)
}

func (v *visit) sentences(problems problem.List) []string {
	return pluck(problems, func(p *problem.Problem) string { return v.sentence(p, "") })
}

// A decline is the gateway's own message, which ends in its code, and blames the trigger that charged the card.
var (
	declineCode = regexp.MustCompile(` \((\w+)\)$`)
	charging    = []string{"_prorate", resources.AskPlace}
)
