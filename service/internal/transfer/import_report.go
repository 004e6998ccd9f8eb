package transfer

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/intake"
)

const (
	// maxFaults is how many faults of an import are kept. The rest are only counted.
	maxFaults = 1000
	// An import keeps maxNotices different notices, and names maxNamed of the subscriptions that have each.
	maxNotices, maxNamed = 200, 20
)

// ImportReport is what an import did, or in a dry run would do. Its counts are of subscriptions.
type ImportReport struct {
	Rows, Made, Existing, Refused int
	// Pending counts those of Made that wait for a card. Ended counts those that are over, and were left out as they could not be read.
	Pending, Ended int
	Faults         []intake.Fault
	FaultCount     int
	Notes          []string
	// Layout completes "Read as".
	Layout string
	// Headers are the file's columns, and Choices what a map can make of them. A file that is refused has them too.
	Headers []intake.Header
	Choices []string
	// Gateways are the ways to pay that a file of another system names.
	Gateways []string
	// Summary is nil for an import whose file has nothing to compare with, unless it is a dry run.
	Summary *resources.ImportSummary
}

// Stopped reports whether faults kept an import with these options from writing.
func (r ImportReport) Stopped(options resources.ImportOptions) bool {
	return r.Refused > 0 && !options.SkipErrors
}

func (job *importJob) newReport() ImportReport {
	if job.file == nil {
		return ImportReport{}
	}
	return ImportReport{Layout: job.file.LayoutName(), Headers: job.file.Headers(), Choices: job.file.Choices()}
}

// tally is the report of one pass, as it grows.
type tally struct {
	ImportReport
	job     *importJob
	notices []*notice
	// unlisted are the first products of another system that are no SKU here.
	unlisted []string
	// unused are the names in the map of payment methods that no subscription has had yet.
	unused []string
}

// notice is something that is said of some subscriptions, and the first of those.
type notice struct {
	text  string
	count int
	first []string
}

func (job *importJob) newTally() *tally {
	t := &tally{ImportReport: job.newReport(), job: job}
	t.Rows, t.Notes = job.file.Rows, slices.Concat(job.file.Notes, job.stripe.notes)
	t.unused = slices.Sorted(maps.Keys(job.PaymentMethods))
	return t
}

func (t *tally) count(batch []*imported) {
	for _, im := range batch {
		foreign := t.job.isForeign()
		switch {
		case len(im.faults) > 0 && foreign && !im.Flawed() && im.form.Text("status") == "cancelled":
			t.Ended++
			t.note(im, fmt.Sprintf("has ended, and is left out, as its %s %s", im.faults[0].Column, strings.Split(im.faults[0].Fix, ";")[0]))
		case len(im.faults) > 0:
			t.refuse(im)
		case im.exists:
			t.Existing++
			if len(im.notices) > 0 {
				t.preview(im)
			}
		default:
			t.take(im)
		}
		if len(im.faults) == 0 {
			for _, text := range im.notices {
				t.note(im, text)
			}
		}
		t.unused = slices.DeleteFunc(t.unused, func(name string) bool {
			return strings.EqualFold(name, cmp.Or(im.form.Text("payment_method"), im.gateway()))
		})
		if gateway := im.form.Text("gateway"); gateway != "" && len(t.Gateways) < maxNamed && !slices.Contains(t.Gateways, gateway) {
			t.Gateways = append(t.Gateways, strings.Clone(gateway))
		}
	}
}

func (t *tally) refuse(im *imported) {
	t.Refused++
	t.FaultCount += len(im.faults)
	for _, fault := range im.faults[:min(len(im.faults), maxFaults-len(t.Faults))] {
		if who := strings.Join(slices.Compact([]string{im.label(), plain(problem.Clip(im.email()))}), " "); t.job.isForeign() {
			fault.Fix += " (" + strings.TrimSpace(who) + ")"
		}
		t.Faults = append(t.Faults, fault)
	}
}

func (t *tally) take(im *imported) {
	t.Made++
	if im.s.Status == resources.Pending {
		t.Pending++
	}
	for _, item := range im.items {
		if code := plain(item.SKUCode); item.SKUID == "" && t.job.isForeign() && im.runsAgain() && len(t.unlisted) < maxNamed && !slices.Contains(t.unlisted, code) {
			t.unlisted = append(t.unlisted, code)
		}
	}
	t.preview(im)
}

func (t *tally) preview(im *imported) {
	if t.job.DryRun {
		for _, line := range im.describe() {
			t.job.Preview(line)
		}
	}
}

func (t *tally) note(im *imported, text string) {
	i := slices.IndexFunc(t.notices, func(n *notice) bool { return n.text == text })
	if i < 0 {
		if len(t.notices) == maxNotices {
			return
		}
		i, t.notices = len(t.notices), append(t.notices, &notice{text: text})
	}
	n := t.notices[i]
	n.count++
	if len(n.first) < maxNamed {
		n.first = append(n.first, im.label())
	}
}

func (t *tally) report() ImportReport {
	report := t.ImportReport
	slices.SortStableFunc(report.Faults, func(a, b intake.Fault) int { return a.Row - b.Row })
	if t.unlisted != nil {
		report.Notes = append(report.Notes, fmt.Sprintf("Some products, such as %s, are not in the catalogue. They are billed at the file's price, count as goods that ship, take no stock, and go by their code if the file has no name. "+
			"To tie one to a SKU, give the SKU that code or that reference before you import.", strings.Join(t.unlisted, ", ")))
	}
	for _, name := range t.unused {
		report.Notes = append(report.Notes, fmt.Sprintf("No subscription is paid by %q, which the map of payment methods names.", problem.Clip(name)))
	}
	for _, n := range t.notices {
		report.Notes = append(report.Notes, n.String())
	}
	return report
}

func (n *notice) String() string {
	names := strings.Join(n.first, ", ")
	if n.count == 1 {
		return fmt.Sprintf("One subscription (%s) %s.", names, n.text)
	}
	if more := n.count - len(n.first); more > 0 {
		names += fmt.Sprintf(" and %d more, which a dry run lists", more)
	}
	return fmt.Sprintf("Each of %d subscriptions (%s) %s.", n.count, names, n.text)
}
