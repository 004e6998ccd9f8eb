package web

// setupPages are about the shop itself. Only owners can change them.
var setupPages = []route{
	{"/settings", settingsPage},
	{"/import", importPage},
	{"/import/{id}", importJobPage},
}
