package cli

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"rondo/resources"
	"rondo/service"
	"rondo/service/access"
	"rondo/service/filter"
	"rondo/service/sheet"
	"rondo/store"
)

func exportCommand() *cobra.Command {
	s := defaultSettings()
	var format, output string
	var filters []string
	cmd := &cobra.Command{
		Use: "export TYPE", Short: "Write a list, such as order_subscriptions, as CSV or JSON Lines", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if strings.HasSuffix(output, ".jsonl") && !cmd.Flag("format").Changed {
				format = sheet.JSONLines
			}
			if format != sheet.CSV && format != sheet.JSONLines {
				return errors.New("--format must be csv or jsonl")
			}
			q, err := exportQuery(args[0], filters)
			if err != nil {
				return err
			}
			return withShop(cmd, s, func(svc *service.Service) error {
				write := func(out io.Writer) error { return svc.Export(cmd.Context(), access.System, q, format, out) }
				if output == "" {
					return write(cmd.OutOrStdout())
				}
				return writeWhole(output, write)
			})
		},
	}
	s.bindShared(cmd.Flags())
	cmd.Flags().StringVar(&format, "format", sheet.CSV, "csv or jsonl")
	cmd.Flags().StringVarP(&output, "output", "o", "", "file to write; the default is standard output")
	cmd.Flags().StringArrayVar(&filters, "filter", nil, "a filter of the API, such as status_eq=active; may be repeated")
	return cmd
}

func exportQuery(typ string, filters []string) (q store.Query, err error) {
	if q.Kind, err = resources.PublicKind(typ); err != nil {
		return q, err
	}
	var all store.And
	for _, given := range filters {
		name, value, ok := strings.Cut(given, "=")
		if !ok {
			return q, fmt.Errorf("--filter takes a name and a value, such as status_eq=active, not %q", given)
		}
		cond, refusal := filter.Parse(access.System, q.Kind, strings.TrimSuffix(strings.TrimPrefix(name, "filter[q]["), "]"), value)
		if refusal != nil {
			return q, refusal
		}
		all = append(all, cond)
	}
	q.Where = all
	return q, nil
}
