package schedule

import (
	_ "embed"
	"strings"
)

// listedZones has UTC, and the names in the time zone database's zone.tab. Go can load a zone, and cannot list them.
//
//go:embed zones.txt
var listedZones string

// ZoneNames returns the time zones to choose from. Zone takes others too.
func ZoneNames() []string { return strings.Fields(listedZones) }
