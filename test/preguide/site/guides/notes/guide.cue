package notes

Delims: ["{{{", "}}}"]
Presteps: [{Package: "example.com/accounts", Path: "/new", Args: {Repos: ["one", "two"]}}]
Scenarios: debian: Description: "On Debian"
Terminals: term1: {
	Description: "The only terminal"
	Scenarios: debian: Image: "vitest-guides-test"
}
Steps: note: {
	StepType: 3
	Target:   "/home/reader/note.txt"
	Source:   "for {{{.ACCOUNT}}}"
}
Steps: read: {
	StepType: 1
	Stmts:    "cat note.txt"
}
