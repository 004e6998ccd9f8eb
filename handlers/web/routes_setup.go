package web

// setupPages are about the shop itself. Only owners can change them.
var setupPages = []route{
	{"/settings", settingsPage},
	{"/settings/markets", marketsPage},
	{"/setup", setupPage},
	{"/settings/mail", mailPage},
	{"/settings/mail/{id}", emailTextPage},
	{"/settings/mail/{id}/preview", emailPreviewPage},
	{"/settings/team", teamPage},
	{"/import", importPage},
	{"/import/{id}", importJobPage},
}
