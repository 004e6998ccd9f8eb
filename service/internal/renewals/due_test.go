package renewals

import (
	"testing"
	"time"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/unit"
)

// runs returns the date and the status of each run.
func runs(c *change.Change) (all []string) {
	for _, run := range unit.Every[*resources.Run](c) {
		all = append(all, run.ScheduledAt.Format(time.DateOnly)+" "+string(run.Status))
	}
	return all
}

func TestWhichRunsAWorkerMakes(t *testing.T) {
	asItIs := func(*ct.Shop, *subscription) {}
	for _, row := range []struct {
		story, now string
		arrange    func(*ct.Shop, *subscription)
		want       []string
	}{
		{"none a minute early", "2027-05-01 08:59", asItIs, nil},
		{"one on time", "2027-05-01 09:00", asItIs, []string{"2027-05-01 completed"}},
		{"after an outage, only the latest gets an order", "2027-07-02", asItIs, []string{"2027-05-01 aborted", "2027-06-01 aborted", "2027-07-01 completed"}},
		{"none at cancel_at", "2027-05-01 09:00", func(_ *ct.Shop, s *subscription) { s.CancelAt = ct.At("2027-05-01 09:00") }, nil},
		{"one that a pause has overtaken is missed", "2027-05-03", func(_ *ct.Shop, s *subscription) { s.PauseAt = ct.At("2027-05-02") }, []string{"2027-05-01 aborted"}},
		{"none without automatic_runs", "2027-05-01 09:00", func(shop *ct.Shop, _ *subscription) { shop.Model.AutomaticRuns = false }, nil},
		{"none in a restored shop", "2027-05-01 09:00", func(shop *ct.Shop, _ *subscription) { shop.Installation.Held = true }, nil},
		{"one at its parent's last run is missed", "2027-05-01 09:00", func(shop *ct.Shop, s *subscription) {
			parent, _ := shop.Subscribe("parent")
			parent.RunsRemaining, s.ParentID = new(int64(1)), "parent"
		}, []string{"2027-05-01 aborted"}},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, _ := shop.Subscribe("sub")
			s.PaymentMethodID = "wire"
			row.arrange(shop, s)
			c := beginOn(shop, row.now)
			ct.Must(t, Advance(c, []string{"sub"}))
			ct.Want(t, "runs", runs(c), row.want)
		})
	}
}

func TestRunsCanBeStartedByHandWithoutAutomaticRuns(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Model.AutomaticRuns = false
	shop.Subscribe("sub")
	c := beginOn(shop, "2027-05-01 09:00")
	ct.Must(t, AdvanceByHand(c, []string{"sub"}))
	ct.Want(t, "runs", runs(c), []string{"2027-05-01 in_progress"})
}
