package analytics

import (
	"fmt"
	"strings"
	"testing"

	"rondo/resources"
	"rondo/resources/holding"
)

func inWords(steps []step) string {
	var words []string
	for _, s := range steps {
		what := fmt.Sprint(s.amount)
		switch s.state {
		case paused:
			what = "paused"
		case lost:
			what = []string{"chose", "failed", "ended"}[s.cause]
		}
		words = append(words, s.at.Format("01-02 ")+what)
	}
	return strings.Join(words, ", ")
}

func TestTimeline(t *testing.T) {
	for _, c := range []struct {
		name, now, want string
		// tell goes on from a first order of 3000, for 10 January to 10 February.
		tell func(*story)
	}{
		{"short and long months are worth the same", "04-01", "01-10 3000", func(s *story) {
			s.pay("02-10", "03-10", 3000)
			s.pay("03-10", "04-10", 3000)
		}},
		{"a new price counts from its renewal", "03-01", "01-10 3000, 02-10 4500", func(s *story) { s.pay("02-10", "03-10", 4500) }},
		{"a cancellation waits for the paid time", "03-01", "01-10 3000, 02-10 chose", func(s *story) { s.cancel("01-12", resources.Requested) }},
		{"a term that ends is no choice", "03-01", "01-10 3000, 02-10 ended", func(s *story) { s.cancel("01-10", resources.Completed) }},
		{"a skip is a pause", "04-01", "01-10 3000, 02-13 paused, 03-10 3000", func(s *story) { s.pay("03-10", "04-10", 3000) }},
		{"two days' delay is none", "03-01", "01-10 3000", func(s *story) { s.pay("02-12", "03-12", 3000) }},
		{"a pause ends in a cancellation", "06-01", "01-10 3000, 02-13 paused, 05-02 chose", func(s *story) { s.cancel("05-02", resources.Requested) }},
		{"a renewal that is overdue is waited for", "02-20", "01-10 3000", func(s *story) { s.Subscription.NextRunAt = on("02-10") }},
		{"retries are waited for", "02-20", "01-10 3000", func(s *story) { s.decline("02-10", "03-10", 3000) }},
		{"for thirty days", "04-01", "01-10 3000, 03-12 failed", func(s *story) { s.decline("02-10", "03-10", 3000) }},
		{"the last retry fails, and the customer comes back", "05-01", "01-10 3000, 02-21 failed, 04-10 3000", func(s *story) {
			giveUp(s.decline("02-10", "03-10", 3000), "02-21")
			s.pay("04-10", "05-10", 3000)
		}},
		{"a cancellation in the retries is a failed payment", "03-01", "01-10 3000, 02-15 failed", func(s *story) {
			giveUp(s.decline("02-10", "03-10", 3000), "02-15")
			s.cancel("02-15", resources.Requested)
		}},
		{"one drops out of a shared order that was declined", "03-01", "01-10 3000, 02-14 failed", func(s *story) {
			s.Runs = append(s.Runs, &resources.Run{ScheduledAt: on("02-10"), DeclinedAt: on("02-10"), FailedAt: on("02-14")})
		}},
		{"an early order that is declined owes nothing", "03-01", "01-10 3000, 02-13 paused", func(s *story) {
			giveUp(s.decline("02-10", "03-10", 3000), "01-20")
			s.Runs[0].AnchorBefore = on("01-10")
		}},
		{"a partial refund leaves the price", "03-01", "01-10 3000", func(s *story) {
			refund(s.Orders["order0"], 1500)
			s.pay("02-10", "03-10", 3000)
		}},
		{"and shortens the time of one that is cancelled", "03-01", "01-10 3000, 01-25 chose", func(s *story) {
			refund(s.Orders["order0"], 1500)
			s.cancel("01-20", resources.Requested)
		}},
		{"a whole refund takes its period out", "04-01", "01-10 3000, 02-13 paused, 03-10 3000", func(s *story) {
			refund(s.pay("02-10", "03-10", 3000), 3000)
			s.pay("03-10", "04-10", 3000)
		}},
		{"one that is refunded and cancelled never paused", "04-01", "01-10 3000, 02-10 chose", func(s *story) {
			refund(s.pay("02-10", "03-10", 3000), 3000)
			s.cancel("03-02", resources.Requested)
		}},
		{"a dispute", "04-01", "01-10 3000, 02-10 ended", func(s *story) {
			s.pay("02-10", "03-10", 3000).Disputed = true
			s.Subscription.Status, s.Subscription.StatusReason = resources.Inactive, resources.Disputed
		}},
		{"a dispute, cancelled later", "05-01", "01-10 3000, 02-10 ended", func(s *story) {
			s.pay("02-10", "03-10", 3000).Disputed = true
			s.cancel("04-02", resources.Requested)
		}},
		{"a dispute, resumed later", "05-01", "01-10 3000, 02-10 ended, 04-10 3000", func(s *story) {
			s.pay("02-10", "03-10", 3000).Disputed = true
			s.pay("04-10", "05-10", 3000)
		}},
		{"a first order that is refunded never counted", "03-01", "", func(s *story) { refund(s.Orders["order0"], 3000) }},
		{"a trial counts for nothing, whatever it cost", "03-01", "02-10 5000", func(s *story) {
			s.Lines[0].Entry.Trial = 5000
			s.pay("02-10", "03-10", 5000)
		}},
		{"a setup fee does not recur", "02-01", "01-10 3000", func(s *story) { s.Lines[0].Total += 2500 }},
		{"a discount comes off, and credit does not", "02-01", "01-10 2700", func(s *story) { s.Lines[0].Discount, s.Lines[0].Credit = -300, 1000 }},
		{"a free month", "04-01", "01-10 3000, 02-10 0, 03-10 3000", func(s *story) {
			s.pay("02-10", "03-10", 0)
			s.pay("03-10", "04-10", 3000)
		}},
		{"a one-off item does not recur", "03-01", "01-10 3000", func(s *story) {
			o := s.pay("02-10", "03-10", 3000)
			s.addLine(o, "mug", s.Lines[1].Entry.Span, 900).Entry.Counted = true
		}},
		{"usage does not recur", "02-01", "01-10 3000", func(s *story) {
			s.addLine(s.Orders["order0"], "calls", s.Lines[0].Entry.Span, 900).Terms = &resources.PlanTerms{Metered: true}
		}},
		{"periods that overlap count once", "03-01", "01-10 3000", func(s *story) { s.pay("02-05", "03-05", 3000) }},
		{"a change of plan leaves the days before it alone", "02-09", "01-10 3000, 02-03 6200", func(s *story) {
			old := s.Lines[0].Holding()
			dearer := holding.Holding{
				ID: "change.0", Goods: holding.Goods{ItemID: "item", Unit: 6200}, Span: holding.Span{From: on("02-03"), To: old.To},
				Quantity: 1, Period: old.Period, Funds: []holding.Fund{{OrderID: "order0", Amount: 1400}},
			}
			old.Quantity = 0
			s.amend("02-03", old, dearer)
		}},
	} {
		s := newStory()
		s.pay("01-10", "02-10", 3000)
		c.tell(s)
		equal(t, c.name, inWords(courseOf(s.ledger(), paces{}, on(c.now)).timeline(on(c.now))), c.want)
	}
}
