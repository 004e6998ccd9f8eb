package cli

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/service"
)

// fewDifferences is how many an import prints. A dry run prints them all.
const fewDifferences = 20

func printNotes(cmd *cobra.Command, report service.ImportReport) {
	for _, note := range report.Notes {
		cmd.PrintErrln(note)
	}
	for _, fault := range report.Faults {
		cmd.PrintErrln(fault)
	}
	if more := report.FaultCount - len(report.Faults); more > 0 {
		cmd.PrintErrf("… and %d more errors.\n", more)
	}
}

func printResult(out io.Writer, request service.ImportRequest, report service.ImportReport) {
	say := func(format string, args ...any) { _, _ = fmt.Fprintf(out, format+"\n", args...) }
	verb := "Made"
	if request.DryRun {
		verb = "Would make"
	}
	say("%s %d subscriptions from %d rows. Already there: %d. Left out for errors: %d.", verb, report.Made, report.Rows, report.Existing, report.Refused+report.Ended)
	if report.Pending > 0 && !request.DryRun {
		say("Pending, without a card: %d. To email those customers a link to add one, open Import in the dashboard, or start the bulk change ask_for_card.", report.Pending)
	}
	summary := report.Summary
	if summary == nil || report.Made == 0 {
		return
	}
	shown := summary.Differences
	switch {
	case request.DryRun:
		printFigures(say, summary)
	case len(shown) == 0:
		return
	default:
		shown = shown[:min(len(shown), fewDifferences)]
	}
	say("Next totals that differ from the file's: %d", len(summary.Differences))
	for _, d := range shown {
		say("  %q  %s  %s here, %s in the file: %s", d.Reference, d.CustomerEmail, money.Format(d.Total, d.CurrencyCode), money.Format(d.InFile, d.CurrencyCode), d.Reason)
	}
	if more := len(summary.Differences) - len(shown); more > 0 {
		say("  … and %d more", more)
	}
}

func printFigures(say func(string, ...any), summary *resources.ImportSummary) {
	var statuses []string
	for _, status := range []string{"active", "pending", "inactive", "draft", "cancelled"} {
		if n := summary.ByStatus[status]; n > 0 {
			statuses = append(statuses, fmt.Sprint(n, " ", strings.Replace(status, "inactive", "inactive (paused)", 1)))
		}
	}
	say("By status: %s", strings.Join(statuses, ", "))
	say("Monthly recurring revenue: %s", amounts(summary.Recurring))
	if len(summary.Ending) > 0 {
		say("  of which ends before another renewal: %s", amounts(summary.Ending))
	}
	if len(summary.Waiting) > 0 {
		say("  and once the pending ones have cards: %s more", amounts(summary.Waiting))
	}
	if summary.Orders == 0 {
		say("Charges in the next %d days: none", resources.ImportDays)
	} else {
		say("Charges in the next %d days: %d, for %s", resources.ImportDays, summary.Orders, amounts(summary.Charges))
	}
}

func amounts(byCurrency map[string]int64) string {
	var texts []string
	for _, currency := range slices.Sorted(maps.Keys(byCurrency)) {
		texts = append(texts, money.Format(byCurrency[currency], currency))
	}
	if texts == nil {
		return "0"
	}
	return strings.Join(texts, " and ")
}
