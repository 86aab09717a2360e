// The prose shows directives, so its own use other delimiters.
Delims: ["<%", "%>"]

// Stands in for "npm install": the new project uses the packages of this checkout.
Steps: install: {
	InformationOnly: true
	Stmts: """
		mkdir -p node_modules bin
		ln -s "$PROJECT_DIR" node_modules/vitest-guides
		ln -s "$PROJECT_DIR/node_modules/vitest" node_modules/vitest
		ln -s "$PROJECT_DIR/dist/cli/main.js" bin/vitest-guides
		PATH=$HOME/bin:$PATH
		"""
}

Steps: config: {
	Target: "vitest.config.mjs"
	Source: """
		import { guides } from 'vitest-guides'

		export default { plugins: [guides()] }
		"""
}

Steps: script: {
	Target: "guides/counting/guide.cue"
	Source: "Steps: count: Stmts: \"seq 3\""
}

Steps: prose: {
	Target: "guides/counting/en.md"
	Source: """
		Count to three:

		{{ step "cuont" }}
		"""
}

Steps: check: Stmts: "! vitest-guides check"

Steps: mend: {
	Target: "guides/counting/en.md"
	Source: """
		Count to three:

		{{ step "count" }}
		"""
}

Steps: record: Stmts: """
	vitest run > vitest.log
	cat snapshots/counting/en.snap
	"""

Steps: render: Stmts: """
	vitest-guides render --out pages
	cat pages/counting_en.md
	"""
