package change

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/unit"
)

// ErrHeld says why a restored shop charges nothing.
var ErrHeld = problem.New(problem.Validation, "runs are held, because this database was restored from a backup; check what was charged since, then run rondo release")

// Held reports whether runs wait to be released. Only a restore starts a hold, so a process that began without one never looks.
func (c *Change) Held() bool { return c.Shop.StartedHeld && Installation(c).Held }

// Installation returns the record of the installation. It is empty if the store has failed.
func Installation(c *Change) *resources.Installation {
	if installation := unit.Get[*resources.Installation](c, resources.InstallationID); installation != nil {
		return installation
	}
	return &resources.Installation{}
}

// HasMailServer reports whether some worker can send email.
func HasMailServer(c *Change) bool { return Installation(c).Mails }

// Settings returns the shop's name, look and mail choices.
func Settings(c *Change) *resources.Settings {
	if settings := unit.Get[*resources.Settings](c, resources.SettingsID); settings != nil {
		return settings
	}
	return schema.New[*resources.Settings]()
}
