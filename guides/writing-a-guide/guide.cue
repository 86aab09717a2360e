// The prose shows directives, so its own use other delimiters.
Delims: ["<%", "%>"]

Steps: install: {
	InformationOnly: true
	Stmts:           ". \"$PROJECT_DIR/scripts/link-checkout\""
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

Steps: check: Stmts: "! npx vitest-guides check"

Steps: mend: {
	Target: "guides/counting/en.md"
	Source: """
		Count to three:

		{{ step "count" }}
		"""
}

Steps: record: Stmts: """
	npx vitest run > vitest.log
	cat snapshots/counting/en.snap
	"""

Steps: render: Stmts: """
	npx vitest-guides render --out pages
	cat pages/counting_en.md
	"""
