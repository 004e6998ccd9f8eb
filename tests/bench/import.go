package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"rondo/tests/servers"
)

// importAndForecast times the commands on a tenth of the size, and then on all of it, with the dashboard.
func (b *bench) importAndForecast(ctx context.Context) error {
	for _, n := range []int{b.size / 10, b.size} {
		s, err := b.openShop(ctx, setup{program: b.binary, topic: onPlacing, byCard: true})
		if err == nil {
			err = s.importAndForecast(n)
		}
		if err == nil && n == b.size {
			err = s.pages(ctx, n)
		}
		if s.close(); err != nil {
			return err
		}
	}
	return nil
}

func (s *shop) importAndForecast(n int) error {
	file, err := os.Create(filepath.Join(s.dir, "rows.csv"))
	if err != nil {
		return err
	}
	rows := bufio.NewWriter(file)
	_, _ = rows.WriteString("reference,customer_email,frequency,next_run_at,sku_code,quantity,unit_amount,payment_method,payment_source_token," +
		"shipping_last_name,shipping_line_1,shipping_city,shipping_zip_code,shipping_state_code,shipping_country_code\n")
	for i := range n {
		_, _ = fmt.Fprintf(rows, "S-%07d,customer%07[1]d@example.com,monthly,%s,COFFEE,2,15.00,Card,token-%07[1]d,Lund,%[1]d Harbour Street,Oakland,94607,CA,US\n",
			i, time.Now().AddDate(0, 0, 2+i%26).Format(time.DateOnly))
	}
	if err := errors.Join(rows.Flush(), file.Close()); err != nil {
		return err
	}
	used, err := s.command(fmt.Sprint("Made ", n), "import", file.Name())
	if err != nil {
		return err
	}
	report(fmt.Sprintf("Import of %d rows (under 256 MiB)", n), "%s", used)
	used, err = s.command("In all", "forecast")
	if err == nil {
		report(fmt.Sprintf("Forecast of %d subscriptions, 90 days", n), "%s", used)
	}
	return err
}

// usage is the time and the peak memory of a command.
type usage struct {
	took time.Duration
	mib  float64
}

func (u usage) String() string { return fmt.Sprintf("%.1f s, %.0f MiB", u.took.Seconds(), u.mib) }

// command measures a command, which must print want.
// It watches the memory as the command runs, since the figure at its exit counts the benchmark's own peak too.
func (s *shop) command(want string, args ...string) (usage, error) {
	began, most := time.Now(), 0.0
	process, err := servers.Start(s.dir, nil, s.binary, append(args, s.flags()...)...)
	if err != nil {
		return usage{}, err
	}
	for mib := 0.0; err == nil; mib, err = peakMiB(process) {
		most = max(most, mib)
		time.Sleep(20 * time.Millisecond)
	}
	if process.Wait() != 0 || !strings.Contains(process.Output(), want) {
		return usage{}, fmt.Errorf("rondo %s printed: %.1000s", args[0], process.Output())
	}
	return usage{time.Since(began), most}, nil
}
