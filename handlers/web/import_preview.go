package web

import (
	"maps"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/service"
	"rondo/service/intake"
)

// importPreview is a dry run, as the page shows it.
type importPreview struct {
	*service.ImportReport
	Ready bool
	// Figures are the summary, and Differences the first of its totals that differ.
	Figures                    []fact
	Differences                *table
	Remarks, Errors            []string
	Lines                      []string
	MoreLines, MoreDifferences int64
}

func previewOf(job *importJob) *importPreview {
	report, summary := &job.report, job.report.Summary
	p := &importPreview{
		ImportReport: report, Ready: report.Made > 0 && !job.stopped, Lines: pluck(job.lines, withoutFlags), MoreLines: int64(job.more),
		Remarks: pluck(report.Notes, withoutFlags), Errors: pluck(report.Faults, func(f intake.Fault) string { return capital(withoutFlags(f.Error())) }),
	}
	if report.Made == 0 {
		return p
	}
	var statuses []string
	for _, status := range []resources.Status{resources.Active, resources.Pending, resources.Inactive, resources.Draft, resources.Cancelled} {
		if n := summary.ByStatus[string(status)]; n > 0 {
			statuses = append(statuses, count(n)+" "+strings.Replace(string(status), "inactive", "paused", 1))
		}
	}
	charges := counted(summary.Orders, "order")
	if len(summary.Charges) > 0 {
		charges += ", for " + inEachCurrency(summary.Charges, "")
	}
	p.Figures = []fact{
		{Label: "By status", Text: strings.Join(statuses, ", ")},
		{Label: "Monthly recurring revenue", Text: inEachCurrency(summary.Recurring, "0")},
		{Label: "Of that, about to end", Text: inEachCurrency(summary.Ending, "")},
		{Label: "More, once the pending have cards", Text: inEachCurrency(summary.Waiting, "")},
		{Label: "Charges in the next 30 days", Text: charges},
	}
	p.Differences, p.MoreDifferences = newTable("No next total differs from the file's.", "Subscription", "#In the file", "#In Rondo", "Why"), summary.DifferenceCount-int64(len(summary.Differences))
	for _, d := range summary.Differences {
		p.Differences.add(cell{Text: d.CustomerEmail, Note: d.Reference}, cell{Text: money.Format(d.InFile, d.CurrencyCode)}, cell{Text: money.Format(d.Total, d.CurrencyCode)}, cell{Text: capital(d.Reason)})
	}
	return p
}

func inEachCurrency(amounts map[string]int64, none string) string {
	if len(amounts) == 0 {
		return none
	}
	return strings.Join(pluck(slices.Sorted(maps.Keys(amounts)), func(currency string) string { return money.Format(amounts[currency], currency) }), " and ")
}
