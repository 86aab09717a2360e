Defs: branch: "add-eggs"

Checks: ["git-clean"]

Steps: init: Stmts: """
	git config --global user.name "A Reader"
	git config --global user.email reader@example.com
	git init --quiet --initial-branch=main recipes
	cd recipes
	"""

Steps: write: {
	Target: "pancakes.txt"
	Source: """
		flour
		milk
		"""
}

Steps: status: Stmts: "git status --short"

Steps: commit: Stmts: """
	git add pancakes.txt
	git commit --message "Start a recipe"
	"""

// The hash differs on every run. This step names it, so that every step that prints it shows the same one.
Steps: firstHash: {
	InformationOnly: true
	Stmts: [{Cmd: "git rev-parse --short HEAD", RandomReplace: Template: "<hex:7>"}]
}

Steps: branch: Stmts: "git switch --create \(Defs.branch)"

Steps: edit: {
	Target: "pancakes.txt"
	Source: """
		flour
		eggs
		milk
		"""
}

Steps: merge: Stmts: """
	git commit --quiet --all --message "Add eggs"
	git switch --quiet main
	git merge \(Defs.branch)
	"""

Steps: secondHash: {
	InformationOnly: true
	Stmts: [{Cmd: "git rev-parse --short HEAD", RandomReplace: Template: "<hex:7>"}]
}

Steps: log: Stmts: "git log --oneline"
