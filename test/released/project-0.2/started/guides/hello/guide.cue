Steps: write: {
	Target: "greeting.txt"
	Source: "Hello, reader!"
}

Steps: read: Stmts: "cat greeting.txt"
