package analytics

import (
	"cmp"
	"slices"
	"strings"
)

// maxReasons is how many different reasons are told apart.
const maxReasons = 500

// Reason is how many subscriptions were cancelled with the same words.
type Reason struct {
	Text  string
	Count int64
}

// Cancellations are those that were asked for in some months.
type Cancellations struct {
	// Reasons are the most usual ones, by their counts. Others counts the rest, and Unexplained those that gave none.
	Reasons             []Reason
	Others, Unexplained int64
}

// reasons go by their words in lower case.
type reasons map[string]*monthlyReason

type monthlyReason struct {
	text   string
	counts [MaxMonths]int64
}

// beyondTheLimit is no reason's key, as those have no space at either end.
const beyondTheLimit = " "

// withoutComment returns the reason in "reason: comment". A colon in one of the listed reasons begins no comment.
func withoutComment(text string, listed []string) string {
	reason, _, _ := strings.Cut(text, ": ")
	for _, known := range listed {
		if len(known) > len(reason) && strings.HasPrefix(text+": ", known+": ") {
			reason = known
		}
	}
	return reason
}

func (all reasons) count(text string, month int) {
	text = strings.Join(strings.Fields(text), " ")
	key := strings.ToLower(text)
	if all[key] == nil && key != "" && len(all) >= maxReasons {
		key = beyondTheLimit
	}
	if all[key] == nil {
		all[key] = &monthlyReason{text: text}
	}
	all[key].counts[month]++
}

// Cancellations returns those of the last months, and names at most some of their reasons.
func (c *Currency) Cancellations(months, most int) (found Cancellations) {
	for key, reason := range c.reasons {
		var count int64
		for _, n := range reason.counts[MaxMonths-months:] {
			count += n
		}
		switch {
		case key == "":
			found.Unexplained = count
		case key == beyondTheLimit:
			found.Others = count
		case count > 0:
			found.Reasons = append(found.Reasons, Reason{reason.text, count})
		}
	}
	slices.SortFunc(found.Reasons, func(a, b Reason) int { return cmp.Or(cmp.Compare(b.Count, a.Count), cmp.Compare(a.Text, b.Text)) })
	most = min(most, len(found.Reasons))
	for _, rare := range found.Reasons[most:] {
		found.Others += rare.Count
	}
	found.Reasons = found.Reasons[:most]
	return found
}
