Delims: ["[[", "]]"]
Languages: ["en", "fr"]
Scenarios: hand: {Description: "By hand", Env: ["TOOL=hands"], Sanitisers: [{Pattern: "hands", Replacement: "HANDS"}]}
Scenarios: pole: {Description: "With a pole", Env: ["TOOL=pole"], Comparators: ["durations"]}
Terminals: shed: Description: "Where things are kept"
Terminals: field: {}

Steps: tool: {
	Stmts: "echo $TOOL"
	For: pole: Stmts:      "echo $TOOL in ${RANDOM}ms"
	For: fr: Stmts:        "echo outil $TOOL"
	For: "pole/fr": Stmts: "echo perche en ${RANDOM}ms"
}
Steps: note: {Terminal: "field", Target: "note.txt", Source: "ripe", For: fr: Source: "mûr"}
Steps: read: {Terminal: "shed", Stmts: "cat note.txt"}
Steps: gloves: {Only: ["hand"], Terminal: "field", Stmts: "echo gloves"}
