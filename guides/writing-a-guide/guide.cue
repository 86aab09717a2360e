// The prose shows directives, so its own use other delimiters.
Delims: ["<%", "%>"]

Env: ["npm_config_offline=true", "npm_config_progress=false"]

// Links stand in for an installation, which would need a network.
Steps: install: {
	InformationOnly: true
	Stmts: """
		mkdir -p node_modules/.bin
		ln -s "$PROJECT_DIR" node_modules/vitest-guides
		ln -s "$PROJECT_DIR/node_modules/vitest/vitest.mjs" node_modules/.bin/vitest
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
