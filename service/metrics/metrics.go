// Package metrics holds what one process counts and times, for Prometheus.
package metrics

import (
	"context"
	"io"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/common/expfmt"
)

// Format is the media type that Write produces.
var Format = expfmt.NewFormat(expfmt.TypeTextPlain)

// Backlog is the work of one type that is due and not done, in the whole installation.
type Backlog struct {
	Count  int64
	Oldest time.Duration
}

// Backlogs is read from the store at each scrape.
type Backlogs struct{ Runs, Payments, Webhooks Backlog }

// Metrics is one process's registry. No label holds a customer's data or an id that gives access.
type Metrics struct {
	// Runs is by outcome; Gateway by gateway, operation and outcome; Webhooks by outcome; Hooks by topic and outcome; HTTP by method, route and status.
	Runs                           *prometheus.CounterVec
	Gateway, Webhooks, Hooks, HTTP *prometheus.HistogramVec

	registry *prometheus.Registry
	backlogs func(context.Context) (Backlogs, error)
}

// New returns the metrics of a process.
func New(backlogs func(context.Context) (Backlogs, error)) *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	in := promauto.With(registry)
	timed := func(name, help string, labels ...string) *prometheus.HistogramVec {
		buckets := []float64{.005, .025, .1, .25, .5, 1, 2.5, 5, 10, 25}
		return in.NewHistogramVec(prometheus.HistogramOpts{Name: "rondo_" + name + "_duration_seconds", Help: help, Buckets: buckets}, labels)
	}
	m := &Metrics{
		registry: registry, backlogs: backlogs,
		Runs:     in.NewCounterVec(prometheus.CounterOpts{Name: "rondo_runs_total", Help: "Runs that this process has ended."}, []string{"outcome"}),
		Gateway:  timed("gateway", "Calls to payment gateways.", "gateway", "operation", "outcome"),
		Webhooks: timed("webhook", "Attempts to deliver a webhook.", "outcome"),
		Hooks:    timed("hook", "Calls to the hooks of subscription models.", "topic", "outcome"),
		HTTP:     timed("http_request", "Requests to the API.", "method", "route", "status"),
	}
	for _, outcome := range []string{"completed", "failed", "aborted"} {
		m.Runs.WithLabelValues(outcome) // So that a rate sees the first one.
	}
	return m
}

// Write scrapes the metrics. While the store is down it leaves the backlogs out, rather than show them as zero.
func (m *Metrics) Write(ctx context.Context, out io.Writer) error {
	now := prometheus.NewRegistry()
	gauge := func(name, help string, value float64) {
		promauto.With(now).NewGauge(prometheus.GaugeOpts{Name: "rondo_" + name, Help: help}).Set(value)
	}
	up := 0.0
	if b, err := m.backlogs(ctx); err == nil {
		up = 1
		gauge("overdue_runs", "Subscriptions whose run is due and has not begun.", float64(b.Runs.Count))
		gauge("oldest_overdue_run_age_seconds", "How long the oldest of them has been due.", b.Runs.Oldest.Seconds())
		gauge("open_payments", "Payment attempts without a definite answer.", float64(b.Payments.Count))
		gauge("oldest_open_payment_age_seconds", "The age of the oldest of them.", b.Payments.Oldest.Seconds())
		gauge("pending_webhooks", "Deliveries that have not been accepted yet.", float64(b.Webhooks.Count))
	}
	gauge("store_up", "Whether the store answered this scrape.", up)
	families, err := prometheus.Gatherers{m.registry, now}.Gather()
	encoder := expfmt.NewEncoder(out, Format)
	for i := 0; err == nil && i < len(families); i++ {
		err = encoder.Encode(families[i])
	}
	return err
}
