package holding

import (
	"slices"
	"time"
)

// stretch is the unbroken paid time that an instant falls in, or else the last before it.
type stretch struct {
	end time.Time
	// last is the holding that ends it, and next is when the stretch after it begins.
	last Holding
	next time.Time
}

func join(l List, at time.Time) (s stretch) {
	for _, h := range slices.SortedStableFunc(slices.Values(l), func(a, b Holding) int { return a.From.Compare(b.From) }) {
		if h.From.After(at) && h.From.After(s.end) {
			s.next = h.From
			break
		}
		if h.To.After(s.end) {
			s.end, s.last = h.To, h
		}
	}
	return s
}

// Tenure is how long some holdings make a customer a member.
type Tenure struct {
	// Until is when the unbroken time ends. It has passed, or is zero, for someone who is no member.
	Until   time.Time
	Forever bool
	// By is the id of the holding that lasts longest.
	By string
	// Again is when paid time begins after a break, if it does.
	Again time.Time
}

// Tenure returns the membership of a group, as it stands at a time.
func (l List) Tenure(group string, at time.Time) Tenure {
	l = slices.DeleteFunc(slices.Clone(l), func(h Holding) bool { return h.Group != group })
	if i := slices.IndexFunc(l, func(h Holding) bool { return h.Perpetual }); i >= 0 {
		return Tenure{Forever: true, By: l[i].ID}
	}
	s := join(l, at)
	return Tenure{Until: s.end, By: s.last.ID, Again: s.next}
}

// Lasts reports whether the customer is a member at a time.
func (t Tenure) Lasts(at time.Time) bool { return t.Forever || t.Until.After(at) }

// Groups returns the memberships that the holdings give, or gave.
func (l List) Groups() (groups []string) {
	for _, h := range l {
		if h.Group != "" && !slices.Contains(groups, h.Group) {
			groups = append(groups, h.Group)
		}
	}
	return groups
}
