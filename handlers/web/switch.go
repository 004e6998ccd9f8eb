package web

import (
	"rondo/resources"
	"rondo/resources/schema"
)

// flipper offers to enable a record that is disabled, and else to disable it with a warning.
func (v *visit) flipper(record schema.Record, state resources.Switch, name, warning string) *form {
	if !state.Enabled() {
		return v.trigger("_enable", "Enable", record).of(name).says(name + " is on offer again.")
	}
	return v.trigger("_disable", "Disable", record).of(name).dialog("Disable "+name+"?", "Disable").about(warning).says(name + " is disabled.")
}

func disabledBadge(state resources.Switch) badge {
	if state.Enabled() {
		return badge{}
	}
	return badge{Text: "Disabled"}
}
