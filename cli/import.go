package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"rondo/resources/problem"
	"rondo/service"
	"rondo/service/access"
	"rondo/service/intake"
)

// importMemoryLimit leaves room above the rows of a large file, and keeps the command under 256 MiB.
const importMemoryLimit = 168 << 20

// importFlags are those that a request takes in another form.
type importFlags struct {
	renames, methods []string
	customers        string
}

func importCommand() *cobra.Command {
	s := defaultSettings()
	var request service.ImportRequest
	var given importFlags
	cmd := &cobra.Command{
		Use: "import [FILE]", Short: "Load existing subscriptions from WooCommerce, Stripe, Recharge, Shopify or a spreadsheet", Args: cobra.MaximumNArgs(1),
		Long: "Load existing subscriptions from CSV, xlsx, JSON or JSON Lines. It charges no one, and is safe to run again.\n\n" +
			"It recognises the files of WooCommerce, Stripe, Recharge and Shopify. With --from stripe and no file, it reads the shop's Stripe account.\n" +
			"Any other file needs the columns reference, customer_email, frequency, next_run_at, sku_code and quantity. Rows with one reference are one subscription.",
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := given.read(&request, len(args) > 0); err != nil {
				return err
			}
			limitMemory(importMemoryLimit)
			files := &app{}
			defer files.close()
			if len(args) > 0 {
				content, err := files.openPlain(args[0])
				if err != nil {
					return err
				}
				request.Content, request.Size = content, content.Size()
			}
			if given.customers != "" {
				var err error
				if request.Customers, err = files.openPlain(given.customers); err != nil {
					return err
				}
			}
			return withShop(cmd, s, func(svc *service.Service) error { return runImport(cmd, svc, request) })
		},
	}
	flags := cmd.Flags()
	s.bindShared(flags)
	flags.StringVar(&request.From, "from", "", "the system that the file is from: "+strings.Join(intake.Systems, ", ")+"; by default its headers show it")
	flags.StringVar(&given.customers, "customers", "", "a file with the customers' ids and emails, if the subscriptions have only the ids")
	flags.StringVar(&request.MarketCode, "market", "", "code of the market; needed if the shop has several in the file's currency")
	flags.BoolVar(&request.DryRun, "dry-run", false, "print what would be made and what it comes to, and write nothing")
	flags.BoolVar(&request.CheckCards, "check-cards", false, "ask Stripe whether it has each card; a subscription whose card it lacks is pending")
	flags.StringArrayVar(&given.renames, "map", nil, `name a column of the file, as "Their Column=ours", or leave it out, as "Their Column="; may be repeated`)
	flags.StringArrayVar(&given.methods, "payment-method", nil, `name the payment method for one of the file's, as "theirs=ours"; may be repeated`)
	flags.StringVar(&request.DateOrder, "date-order", "", "dmy or mdy, for dates such as 03/04/2027")
	flags.StringVar(&request.TimeZone, "time-zone", "", "IANA zone of the file's times and of their schedules; the default is the subscription model's")
	flags.StringVar(&request.Overdue, "overdue", "", "run or skip a next_run_at that has passed")
	flags.BoolVar(&request.SkipErrors, "skip-errors", false, "import the subscriptions that have no bad row")
	return cmd
}

// openPlain opens a file until the app is closed.
func (a *app) openPlain(path string) (*io.SectionReader, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	a.closers = append(a.closers, file.Close)
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return nil, errors.Join(err, fmt.Errorf("%s is not a plain file", path))
	}
	return io.NewSectionReader(file, 0, info.Size()), nil
}

func (given importFlags) read(request *service.ImportRequest, hasFile bool) error {
	request.DateOrder, request.From = strings.ToLower(request.DateOrder), strings.ToLower(request.From)
	switch {
	case !slices.Contains([]string{"", "dmy", "mdy"}, request.DateOrder):
		return errors.New("--date-order must be dmy or mdy")
	case !slices.Contains([]string{"", "run", "skip"}, request.Overdue):
		return errors.New("--overdue must be run or skip")
	case request.From != "" && !slices.Contains(intake.Systems, request.From):
		return fmt.Errorf("--from must be one of: %s", strings.Join(intake.Systems, ", "))
	case !hasFile && request.From != "stripe":
		return errors.New("give a file, or --from stripe to read the shop's Stripe account")
	}
	var mapErr, methodErr error
	request.Map, mapErr = pairsOf(given.renames, `--map takes "Their Column=ours"`)
	request.PaymentMethods, methodErr = pairsOf(given.methods, `--payment-method takes "theirs=ours"`)
	return errors.Join(mapErr, methodErr)
}

func pairsOf(texts []string, usage string) (map[string]string, error) {
	pairs := map[string]string{}
	for _, text := range texts {
		at := strings.LastIndex(text, "=")
		if at < 1 {
			return nil, fmt.Errorf("%s, not %q", usage, text)
		}
		pairs[text[:at]] = text[at+1:]
	}
	return pairs, nil
}

func runImport(cmd *cobra.Command, svc *service.Service, request service.ImportRequest) error {
	out := bufio.NewWriter(cmd.OutOrStdout())
	defer func() { _ = out.Flush() }()
	request.Preview = func(line string) { _, _ = fmt.Fprintln(out, line) }
	request.Progress = func(stage string, total int) func(int) {
		if request.DryRun && stage == service.CheckingStage {
			return func(int) {} // The preview shows how far it is.
		}
		return progress(cmd, stage, total)
	}
	report, err := svc.Import(cmd.Context(), access.System, request)
	if report.Layout != "" {
		_, _ = fmt.Fprintf(out, "Read as %s.\n", report.Layout)
	}
	_ = out.Flush()
	printNotes(cmd, report)
	switch causes := problem.Of(err); {
	case err != nil && report.Rows > 0:
		return fmt.Errorf("the import stopped, and can be run again: %w", err)
	case len(causes) > 1:
		for _, cause := range causes {
			cmd.PrintErrln(cause.Detail)
		}
		return errors.New("nothing was written; settle these columns first")
	case err != nil:
		return err
	}
	stopped := report.Stopped(request.ImportOptions)
	if request.DryRun || !stopped || report.Made > 0 {
		printResult(out, request, report)
	}
	switch {
	case stopped && (report.Made == 0 || request.DryRun):
		return errors.New("nothing was written; mend these rows, or leave their subscriptions out with --skip-errors")
	case stopped:
		return errors.New("the shop changed during the import; mend these rows, and run it again")
	}
	return nil
}
