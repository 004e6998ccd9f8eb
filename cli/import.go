package cli

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"rondo/service"
	"rondo/service/access"
)

func importCommand() *cobra.Command {
	s := defaultSettings()
	var request service.ImportRequest
	var renames []string
	cmd := &cobra.Command{
		Use: "import FILE", Short: "Load existing subscriptions from CSV, xlsx, JSON or JSON Lines", Args: cobra.ExactArgs(1),
		Long: "Load existing subscriptions from CSV, xlsx, JSON or JSON Lines. It charges no one, and is safe to run again.\n\n" +
			"The file needs the columns reference, customer_email, frequency, next_run_at, sku_code and quantity. Rows with one reference are one subscription.",
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := readImportFlags(&request, renames); err != nil {
				return err
			}
			file, err := os.Open(args[0])
			if err != nil {
				return err
			}
			defer func() { _ = file.Close() }()
			info, err := file.Stat()
			if err != nil || !info.Mode().IsRegular() {
				return errors.Join(err, fmt.Errorf("%s is not a plain file", args[0]))
			}
			request.Content, request.Size = file, info.Size()
			return withShop(cmd, s, func(svc *service.Service) error { return runImport(cmd, svc, request) })
		},
	}
	flags := cmd.Flags()
	s.bindShared(flags)
	flags.StringVar(&request.MarketCode, "market", "", "code of the market; needed if the shop has several")
	flags.BoolVar(&request.DryRun, "dry-run", false, "print what would be made, and write nothing")
	flags.StringArrayVar(&renames, "map", nil, `name a column of the file, as "Their Column=ours"; may be repeated`)
	flags.StringVar(&request.DateOrder, "date-order", "", "dmy or mdy, for dates such as 03/04/2027")
	flags.StringVar(&request.TimeZone, "time-zone", "", "IANA zone of the file's times and of their schedules; the default is the subscription model's")
	flags.StringVar(&request.Overdue, "overdue", "", "run or skip a next_run_at that has passed")
	flags.BoolVar(&request.SkipErrors, "skip-errors", false, "import the subscriptions that have no bad row")
	return cmd
}

func readImportFlags(request *service.ImportRequest, renames []string) error {
	request.Map, request.DateOrder = map[string]string{}, strings.ToLower(request.DateOrder)
	for _, rename := range renames {
		at := strings.LastIndex(rename, "=")
		if at < 1 {
			return fmt.Errorf(`--map takes "Their Column=ours", not %q`, rename)
		}
		request.Map[rename[:at]] = rename[at+1:]
	}
	if !slices.Contains([]string{"", "dmy", "mdy"}, request.DateOrder) {
		return errors.New("--date-order must be dmy or mdy")
	}
	if !slices.Contains([]string{"", "run", "skip"}, request.Overdue) {
		return errors.New("--overdue must be run or skip")
	}
	return nil
}

func runImport(cmd *cobra.Command, svc *service.Service, request service.ImportRequest) error {
	out := bufio.NewWriter(cmd.OutOrStdout())
	defer func() { _ = out.Flush() }()
	request.Preview = func(line string) { _, _ = fmt.Fprintln(out, line) }
	if !request.DryRun {
		request.Progress = func(stage string, total int) func(int) { return progress(cmd, stage, total) }
	}
	report, err := svc.Import(cmd.Context(), access.System, request)
	_ = out.Flush()
	for _, note := range report.Notes {
		cmd.PrintErrln(note)
	}
	for _, fault := range report.Faults {
		cmd.PrintErrln(fault)
	}
	if more := report.FaultCount - len(report.Faults); more > 0 {
		cmd.PrintErrf("… and %d more errors.\n", more)
	}
	verb := "Made"
	switch {
	case err != nil && report.Rows > 0:
		return fmt.Errorf("the import stopped, and can be run again: %w", err)
	case err != nil:
		return err
	case report.Stopped(request.ImportOptions) && (report.Made == 0 || request.DryRun):
		return errors.New("nothing was written; mend these rows, or leave their subscriptions out with --skip-errors")
	case request.DryRun:
		verb = "Would make"
	}
	_, _ = fmt.Fprintf(out, "%s %d subscriptions from %d rows. Already there: %d. Left out for errors: %d.\n", verb, report.Made, report.Rows, report.Existing, report.Refused)
	if report.Stopped(request.ImportOptions) {
		return errors.New("the shop changed during the import; mend these rows, and run it again")
	}
	return nil
}
