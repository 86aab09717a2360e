package plain

Scenarios: debian: Description: "On Debian"
Terminals: term1: {
	Description: "The only terminal"
	Scenarios: debian: Image: "vitest-guides-test"
}

Steps: stage: {
	StepType: 1
	Stmts:    "echo \(_stage) $(whoami) ${EXTRA-}"
}
Steps: change: {
	StepType: 3
	Target:   "/home/reader/list.txt"
	Source:   "one\nthree\n"
	Renderer: {RendererType: 3, Pre: "one\ntwo\n"}
}
