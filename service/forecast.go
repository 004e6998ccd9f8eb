package service

import (
	"context"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/access"
	"rondo/service/internal/renewals"
)

// MaxForecastDays is the furthest that a forecast looks.
const MaxForecastDays = 731

// ForecastLimits bound the work of a forecast. Zero is no limit.
type ForecastLimits struct {
	// Orders is checked against an estimate, before the work begins.
	Orders int64
	Time   time.Duration
}

// UsualForecastLimits are those of the API.
var UsualForecastLimits = ForecastLimits{Orders: 1_000_000, Time: 45 * time.Second}

// longForecast is the number of orders from which forecasts go one at a time, to leave the renewals their share of the processors.
const longForecast = 20_000

// Forecast is ForecastWithin the usual limits.
func (s *Service) Forecast(ctx context.Context, who access.Caller, days int) (*resources.Forecast, error) {
	return s.ForecastWithin(ctx, who, days, UsualForecastLimits)
}

// ForecastWithin plays every subscription forward as a preview does, or refuses and names the limit.
func (s *Service) ForecastWithin(ctx context.Context, who access.Caller, days int, limits ForecastLimits) (*resources.Forecast, error) {
	if err := mayReadFigures(who); err != nil {
		return nil, err
	}
	orders, err := inTurn(ctx, s.reports, func() (int64, error) { return renewals.EstimateOrders(ctx, s.shop, who, days) })
	if err != nil {
		return nil, err
	}
	if limits.Orders > 0 && orders > limits.Orders {
		fitting := max(int64(days)*limits.Orders/orders*9/10, 1)
		return nil, problem.New(problem.BadRequest, "a forecast of %d days would have about %d orders, and the limit is %d; ask for fewer days, such as %d",
			days, orders, limits.Orders, fitting).In("days")
	}
	turns := s.reports
	if orders >= longForecast {
		turns = s.longForecasts
	}
	return inTurn(ctx, turns, func() (*resources.Forecast, error) {
		return within(ctx, limits.Time, "the forecast", "ask for fewer days", func(ctx context.Context) (*resources.Forecast, error) {
			return renewals.Forecast(ctx, s.shop, who, days)
		})
	})
}
