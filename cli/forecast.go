package cli

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/problem"
	"rondo/service"
	"rondo/service/access"
)

func forecastCommand() *cobra.Command {
	s := defaultSettings()
	var days int
	var unlimited bool
	cmd := &cobra.Command{
		Use: "forecast", Short: "Show the orders and revenue to come, and when each SKU runs out", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if days < 1 || days > service.MaxForecastDays {
				return fmt.Errorf("--days must be from 1 to %d", service.MaxForecastDays)
			}
			return withShop(cmd, s, func(svc *service.Service) error {
				limits := service.UsualForecastLimits
				if unlimited {
					limits = service.ForecastLimits{}
				}
				forecast, err := svc.ForecastWithin(cmd.Context(), access.System, days, limits)
				if problem.Of(err) != nil && !unlimited {
					return fmt.Errorf("%w; --no-limit lifts the limits on orders and time", err)
				}
				if err != nil {
					return err
				}
				return printForecast(cmd.OutOrStdout(), forecast)
			})
		},
	}
	s.bindShared(cmd.Flags())
	cmd.Flags().IntVar(&days, "days", 90, "how far to look")
	cmd.Flags().BoolVar(&unlimited, "no-limit", false, "work it out however many orders it has, and however long that takes")
	return cmd
}

func printForecast(out io.Writer, forecast *resources.Forecast) error {
	table := tabwriter.NewWriter(out, 0, 0, 3, ' ', 0)
	say := func(format string, args ...any) { _, _ = fmt.Fprintf(table, format+"\n", args...) }
	orders, revenue := map[string]int64{}, map[string]int64{}
	say("Day (UTC)\tOrders\tRevenue")
	for _, day := range forecast.Days {
		for _, currency := range slices.Sorted(maps.Keys(day.Orders)) {
			say("%s\t%d\t%s", day.Date, day.Orders[currency], money.Format(day.Revenue[currency], currency))
			orders[currency], revenue[currency] = orders[currency]+day.Orders[currency], revenue[currency]+day.Revenue[currency]
		}
	}
	for _, currency := range slices.Sorted(maps.Keys(orders)) {
		say("In all\t%d\t%s", orders[currency], money.Format(revenue[currency], currency))
	}
	say("\nSKU\tNeeded\tIn stock\tRuns out")
	for _, sku := range forecast.SKUs {
		stock, runsOut := "not tracked", "-"
		if sku.Stock != nil {
			stock = strconv.FormatInt(*sku.Stock, 10)
		}
		if sku.RunsOutOn != nil {
			runsOut = *sku.RunsOutOn
		}
		quoted := strconv.QuoteToGraphic(sku.Code)
		say("%s\t%d\t%s\t%s", quoted[1:len(quoted)-1], sku.Units, stock, runsOut)
	}
	return table.Flush()
}
