package holding

import (
	"slices"
	"time"
)

// AfterPause returns new versions of the holdings that a pause interrupted, moved later by some seconds.
// A membership goes on through a pause, so a holding that gives one stays where it is.
func (l List) AfterPause(pause Span, seconds int64) (moved List) {
	for _, h := range l {
		if !h.To.After(pause.From) || h.Group != "" || h.ItemID == "" && l.onlyMembershipsEnd(h.To) {
			continue
		}
		begun := !h.From.After(pause.From)
		h.Span = h.StartingAt(later(h.From, seconds))
		if begun && h.From.After(pause.To) {
			h.From = pause.To
		}
		moved = append(moved, h)
	}
	return moved
}

// onlyMembershipsEnd reports whether some items' holdings end at a time, and each of them gives a membership.
func (l List) onlyMembershipsEnd(at time.Time) bool {
	ending := slices.DeleteFunc(slices.Clone(l), func(h Holding) bool { return h.ItemID == "" || !h.To.Equal(at) })
	return len(ending) > 0 && !slices.ContainsFunc(ending, func(h Holding) bool { return h.Group == "" })
}

// CloseGap returns new versions of the holdings that were paid ahead, moved up into the first stretch that nothing pays for any more.
func (l List) CloseGap(now time.Time) (moved List) {
	stretch := join(l, now)
	if stretch.next.IsZero() {
		return nil
	}
	gap := stretch.next.Unix() - latest(stretch.end, now.Truncate(time.Minute)).Unix()
	for _, h := range l {
		if !h.From.Before(stretch.next) {
			h.Span = h.StartingAt(later(h.From, -gap))
			moved = append(moved, h)
		}
	}
	return moved
}

// KeepingShares takes moved versions of some standing holdings. For one that has lost a fund and kept its length, it gives the whole holding at the new time.
func (l List) KeepingShares(standing, whole List) List {
	l = slices.Clone(l)
	for i, moved := range l {
		was, full := standing[standing.index(moved.ID)], whole[whole.index(moved.ID)]
		if len(full.Funds) > len(moved.Funds) && was.Seconds() == moved.Seconds() {
			full.Span = full.StartingAt(moved.From)
			l[i] = full
		}
	}
	return l
}
