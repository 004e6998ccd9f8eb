package change

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/unit"
)

// ErrHeld says why a held shop charges nothing.
var ErrHeld = problem.New(problem.Validation, "runs are held, after a restore or rondo hold; they go on after rondo release")

// Held reports whether runs wait to be released.
func (c *Change) Held() bool { return Installation(c).Held }

// Installation returns the record of the installation. It is empty if the store has failed.
func Installation(c *Change) *resources.Installation {
	if installation := unit.Get[*resources.Installation](c, resources.InstallationID); installation != nil {
		return installation
	}
	return &resources.Installation{}
}

// HasMailServer reports whether some worker can send email.
func HasMailServer(c *Change) bool { return Installation(c).Mails || Installation(c).SMTPURL != "" }

// Settings returns the shop's name, look and mail choices.
func Settings(c *Change) *resources.Settings {
	if settings := unit.Get[*resources.Settings](c, resources.SettingsID); settings != nil {
		return settings
	}
	return schema.New[*resources.Settings]()
}
