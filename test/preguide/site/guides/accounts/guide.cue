package accounts

Delims: ["{{{", "}}}"]
Presteps: [{Package: "example.com/accounts", Path: "/new", Args: {Repos: ["one", "two"], Keys: [{Var: "A", Private: false, "9": 1, "10": null}], age: 1.5}}, {Package: "example.com/keys"}]
Scenarios: debian: Description: "On Debian"
Terminals: term1: {
	Description: "The only terminal"
	Scenarios: debian: Image: "vitest-guides-test"
}
Steps: who: {
	StepType: 1
	Stmts: """
		echo {{{.ACCOUNT}}} has $KEY
		"""
}
