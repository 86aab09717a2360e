Steps: lines: Stmts: """
	for tree in apple pear; do
	  echo $tree
	done
	cat <<TEXT
	one

	TEXT
	"""
Steps: noNewline: Stmts: "printf bare"
Steps: exit: Stmts: ["! (echo refused; exit 3)", "! (printf both; false)"]
Steps: end: Stmts: #"printf 'padded  \n\n'"#
Steps: silent: Stmts: "true"
Steps: lookalikes: Stmts: [
	#"printf '%s\n' '> first' '$ prompt' '[no newline]' '[exit 1]' '[end]' '[interrupt]' '[upload x]' '[before]' '[other]'"#,
	#"printf '%s\n' '\lead' 'in\side' '`tick` ${brace}' '```' '{% raw %} {{< code >}} <!--more--> <b>&amp;</b>' 'é 木 🍐'"#,
	#"printf 'a\tb\n\033[31mred\033[0m\nlong\rLO\n'"#,
	{Cmd: "echo placeholder", Sanitisers: [{Pattern: "placeholder", Replacement: "\u001b and \\"}]},
]
Steps: serve: Stmts: [{
	Cmd:   #"bash -c 'trap "echo closing; exit" INT; echo listening; while :; do sleep 0.05; done'"#
	Until: "listening"
}]
Steps: stop: Interrupt: true
Steps: upload: {Target: "trees.txt", Source: "apple\npear"}
Steps: append: Stmts: #"printf '%s\n' '$ plum' >> trees.txt"#
Steps: before: {Target: "trees.txt", Source: "apple\nquince"}
Steps: nothingBefore: {Target: "new.txt", Source: "fresh"}
