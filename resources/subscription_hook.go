package resources

import "time"

// FollowHook moves the subscription's runs into its model's lane if that has a before_run_url, and otherwise out of it.
func (s *Subscription) FollowHook(m *SubscriptionModel) {
	s.HookedBy = ""
	if m.BeforeRunURL != "" {
		s.HookedBy = m.ID
	}
}

// nextOrderAt is when an order is next to be made: by a run, or by a cycle that waits for stock.
func (s *Subscription) nextOrderAt() time.Time { return Earliest(s.runAt(), s.restockAt()) }

// deriveAskAt forgets a wait for an order that is no longer the next.
func (s *Subscription) deriveAskAt() {
	next := s.nextOrderAt()
	if s.HookedBy == "" || next.IsZero() || !next.Equal(s.AskedFor) {
		s.HookWait, s.AskedFor = HookWait{}, time.Time{}
	}
	switch {
	case s.HookedBy == "" || s.ParkedBy != "":
		s.AskAt = time.Time{}
	case s.AskAgainAt.After(next):
		s.AskAt = s.AskAgainAt
	default:
		s.AskAt = next
	}
}

// AwaitHook has the order that is due wait for the hook. As when a run is made, its notice and an earlier wait for stock are dropped.
func (s *Subscription) AwaitHook(now time.Time) {
	if s.RunDue(now) {
		s.NoticeFor, s.Restock = s.NextRunAt, nil
	}
	s.deriveAskAt()
	s.AskedFor = s.nextOrderAt()
}

// OrderDue reports whether a run is due, or a look for the stock of one.
func (s *Subscription) OrderDue(now time.Time) bool { return Reached(s.nextOrderAt(), now) }

// RestsFromHook reports whether the order that is due has been asked about, and is not to be again yet.
func (s *Subscription) RestsFromHook(now time.Time) bool {
	return s.HookedBy != "" && s.AskAgainAt.After(now) && s.AskedFor.Equal(s.nextOrderAt())
}
